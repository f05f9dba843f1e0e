import { Arg, Field, FieldResolver, Float, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import type { Alternative as Match, ExplanationTable } from '../analysis/explanation-table';
import { findKey } from '../analysis/find-by-id';
import { findScope } from '../analysis/find-scope';
import { influencerOrigin } from '../analysis/origin';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import { Table } from './explanation';
import { Group } from './group';
import { Influencer } from './influencer';
import { type GivenScope, ScopeArg } from './scope';
import { Subset } from './subset';
import { CandidatesWindowArg, type GivenCandidates, WhereArg } from './candidates';

function withOwnHeader(table: ExplanationTable): Table {
  const { header } = table;
  if (header.features.length > 0) return new Table(table, new Subset(header));
  return new Table(table, header.origin.kind === 'influencer' ? new Influencer(header) : new Group(header));
}

@ObjectType({ description: 'Another influencer who could deliver some of what a table describes.' })
class Alternative {
  @Field(() => Influencer, { description: "The candidate, inside the table's scope." })
  readonly influencer: Influencer;

  @Field(() => Int, {
    description: "The smaller of the table's and the candidate's `newFollowupCount`, added up over the rows.",
  })
  readonly matchedCount: number;

  @Field(() => Float, {
    description: "`matchedCount` as a share of the table's `coveredCount`, from 0 to 1.",
  })
  readonly similarity: number;

  constructor(
    private readonly original: ExplanationTable,
    private readonly match: Match,
  ) {
    this.influencer = new Influencer(match.influencer);
    this.matchedCount = match.matchedCount;
    this.similarity = match.similarity;
  }

  @Field(() => Table, { description: "The table's rows, counted on the candidate." })
  async table(): Promise<Table> {
    return withOwnHeader(await this.original.appliedTo(this.match.influencer.origin));
  }
}

const AlternativeConnection = connectionOf('Alternative', Alternative);

@Resolver(() => Table)
export class ComparingResolver {
  @FieldResolver(() => Table, {
    description:
      'The same rows in the same order, counted on another set. Apply a table to a later period to see whether it holds.',
  })
  async appliedTo(
    @Root() { table }: Table,
    @Arg('influencer', () => ID, { nullable: true, description: "Count on this user's followups instead." })
    id: string | null | undefined,
    @ScopeArg(
      'Count inside this scope instead; nothing of the old one is kept, so `{}` means none. The features of the drill-down stay.',
    )
    scope: GivenScope,
  ) {
    const { view, origin } = table.header;
    const other =
      typeof id === 'string' ? influencerOrigin(findKey(view.snapshot, 'user', id), origin.window) : origin;
    return withOwnHeader(await table.appliedTo(other, scope ? await findScope(view, scope) : undefined));
  }

  @FieldResolver(() => AlternativeConnection, {
    description: 'Who else could deliver what the rows describe: most matched first, then by id.',
  })
  alternatives(
    @Root() { table }: Table,
    @First(5) first: number,
    @After() after: Cursor,
    @WhereArg() where: GivenCandidates,
    @CandidatesWindowArg() windowSeconds: number | null | undefined,
  ) {
    return paginate(
      table.header.view,
      [first, after],
      () => table.alternatives({ where, windowSeconds }),
      (match) => new Alternative(table, match),
    );
  }
}
