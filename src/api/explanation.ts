import { Arg, Field, FieldResolver, Float, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import {
  DEFAULT_TABLE,
  ExplanationTable,
  MOST_FEATURES,
  MOST_ROWS,
  type ExplanationRow,
} from '../analysis/explanation-table';
import type { Algorithm } from '../explain/mine';
import { AlgorithmEnum } from './algorithm';
import { Feature } from './feature';
import { SetOfFollowups } from './followup-set';
import { PartOfSet } from './subset';

@ObjectType({
  implements: SetOfFollowups,
  description: 'A conjunction of features, and the followups that have them all.',
})
class Explanation extends PartOfSet {
  @Field(() => [Feature], { description: 'Its features, in order of id.' })
  readonly features: Feature[];

  @Field(() => Int, {
    description: 'Its followups that no earlier row covers. These add up to `coveredCount`.',
  })
  readonly newFollowupCount: number;

  constructor(row: ExplanationRow) {
    super(row.set);
    this.features = row.features;
    this.newFollowupCount = row.newFollowupCount;
  }
}

@ObjectType({ description: 'One cell of the table drawn as a tree.' })
class ExplanationNode {
  @Field(() => Feature, { description: 'The feature that the cell shows.' })
  feature!: Feature;

  @Field(() => Int, { description: 'Its column, from 0.' })
  depth!: number;

  @Field(() => Int, { description: 'How many rows it spans.' })
  rowSpan!: number;

  @Field(() => Explanation, { nullable: true, description: 'On a leaf, the row that ends here.' })
  row!: Explanation | null;
}

@ObjectType('ExplanationTable', {
  description: 'A few explanations that together cover much of a set of followups.',
})
export class Table {
  @Field(() => AlgorithmEnum, { description: 'How the rows were chosen.' })
  readonly algorithm: Algorithm;

  @Field(() => [Explanation], { description: 'The explanations, in the order picked. They may overlap.' })
  readonly rows: Explanation[];

  @Field(() => Int, { description: 'The followups that at least one row covers.' })
  readonly coveredCount: number;

  @Field(() => SetOfFollowups, { description: 'The set that the rows are counted on.' })
  readonly header: SetOfFollowups;

  constructor(
    readonly table: ExplanationTable,
    header: SetOfFollowups,
  ) {
    this.algorithm = table.algorithm;
    this.rows = table.rows.map((row) => new Explanation(row));
    this.coveredCount = table.coveredCount;
    this.header = header;
  }

  @Field(() => Float, { description: "`coveredCount` as a share of the header's followups, from 0 to 1." })
  coverage(): Promise<number> {
    return this.table.coverage();
  }

  @Field(() => Float, {
    description:
      "The share of the whole network's followups that the rows cover, inside the same scope and gathered features. If this is near `coverage`, the rows describe everybody.",
  })
  networkCoverage(): Promise<number> {
    return this.table.networkCoverage();
  }

  @Field(() => Int, {
    description:
      'No k explanations of l features (for DISTINCTIVE, of one) can cover more than this. It is proved, and computed only when asked for.',
  })
  upperBound(): Promise<number> {
    return this.table.upperBound();
  }

  @Field(() => [ExplanationNode], {
    description: 'The rows as a tree in which a shared feature is written once, depth first.',
  })
  async tree(): Promise<ExplanationNode[]> {
    const { features } = this.table.header.view.snapshot.dictionary;
    return (await this.table.tree()).map(({ feature, row, ...cell }) => ({
      ...cell,
      feature: features[feature],
      row: row === null ? null : this.rows[row],
    }));
  }

  @Field(() => String, { description: 'The table as plain text, for a fixed-width font.' })
  text(): Promise<string> {
    return this.table.text();
  }
}

const NumberArg = (name: string, defaultValue: number, description: string) =>
  Arg(name, () => Int, { defaultValue, description });

@Resolver(() => SetOfFollowups)
export class ExplanationResolver {
  @FieldResolver(() => Table, {
    nullable: true,
    description:
      "Explains the set by features other than its own and the scope's. If this fails, it is null and the rest of the answer stands.",
  })
  async explanations(
    @Root() header: SetOfFollowups,
    @NumberArg('k', DEFAULT_TABLE.k, `At most this many rows, from 1 to ${MOST_ROWS}.`) k: number,
    @NumberArg(
      'l',
      DEFAULT_TABLE.l,
      `The features in each row, from 1 to ${MOST_FEATURES}. For DISTINCTIVE it is the most.`,
    )
    l: number,
    @Arg('algorithm', () => AlgorithmEnum, {
      defaultValue: DEFAULT_TABLE.algorithm,
      description: 'How to choose the rows.',
    })
    algorithm: Algorithm,
    @Arg('attributes', () => [ID], {
      nullable: true,
      description: 'Use only the features of these attributes.',
    })
    attributes: string[] | null | undefined,
    @NumberArg('seed', 0, 'The seed of the random numbers that RANDOM uses.') seed: number,
  ) {
    return new Table(await ExplanationTable.mine(header.set, { k, l, algorithm, attributes, seed }), header);
  }
}
