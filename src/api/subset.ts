import { Arg, Field, FieldResolver, ID, ObjectType, Resolver, Root } from 'type-graphql';
import { findAttribute, findFeatures } from '../analysis/find-by-id';
import type { FollowupSet } from '../analysis/followup-set';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import { Feature } from './feature';
import { SetOfFollowups } from './followup-set';
import { breakdownOf } from '../analysis/set-lists';
import { MeasureFields } from './measure-fields';
import { enumOf } from './enums';
import type { FeatureOrder } from '../analysis/breakdown';

@ObjectType()
@MeasureFields('part')
export abstract class PartOfSet extends SetOfFollowups {}

@ObjectType({
  implements: SetOfFollowups,
  description: 'The followups of a set that have one feature: a row of a breakdown.',
})
class FeatureShare extends PartOfSet {
  @Field(() => Feature, { description: 'The feature that they all have.' })
  readonly feature: Feature;

  constructor(row: { set: FollowupSet; feature: Feature }) {
    super(row.set);
    this.feature = row.feature;
  }
}

@ObjectType({
  implements: SetOfFollowups,
  description: 'The followups of a set that have some given features.',
})
export class Subset extends PartOfSet {
  @Field(() => [Feature], { description: 'All features gathered on the way down, in order of id.' })
  features(): Feature[] {
    return this.set.features.map((feature) => this.set.view.snapshot.dictionary.features[feature]);
  }
}

const FeatureOrderEnum = enumOf<FeatureOrder>('FeatureOrder', 'The order of a breakdown. Ties go by id.', {
  FOLLOWUPS: 'Most followups first.',
  DISTINCTIVE:
    'Only features that are more common here than in the whole network, over at least three actions and followers. Those that set it apart the most come first.',
});

const FeatureShareConnection = connectionOf('FeatureShare', FeatureShare);

@Resolver(() => SetOfFollowups)
export class SubsetResolver {
  @FieldResolver(() => FeatureShareConnection, {
    description: "The features in the set, other than its own and the scope's.",
  })
  breakdown(
    @Root() { set }: SetOfFollowups,
    @Arg('attribute', () => ID, { nullable: true, description: 'Only the features of this attribute.' })
    id: string | null | undefined,
    @First(10) first: number,
    @After() after: Cursor,
    @Arg('orderBy', () => FeatureOrderEnum, {
      defaultValue: 'FOLLOWUPS',
      description: 'The order of the features.',
    })
    orderBy: FeatureOrder,
  ) {
    const attribute = typeof id === 'string' ? findAttribute(set.view.snapshot, id) : null;
    return paginate(
      set.view,
      [first, after],
      () => breakdownOf(set, attribute, orderBy),
      (row) => new FeatureShare(row),
    );
  }

  @FieldResolver(() => Subset, {
    description: 'Drills down to given features at once, as an explanation with them would.',
  })
  async having(
    @Root() { set }: SetOfFollowups,
    @Arg('features', () => [ID], { description: 'The features to narrow to.' }) ids: string[],
  ) {
    return new Subset(set.narrow(await findFeatures(set.view, ids)));
  }
}
