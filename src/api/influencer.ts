import { Arg, Ctx, Field, FieldResolver, ID, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { findKey } from '../analysis/find-by-id';
import { findScope } from '../analysis/find-scope';
import { FollowupSet } from '../analysis/followup-set';
import { influencersIn, overlapOf } from '../analysis/influencers';
import { keyOf } from '../store/catalog';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { IdArg, SearchArg, User } from './entity';
import { SetOfFollowups } from './followup-set';
import { MeasureFields } from './measure-fields';
import { type GivenScope, ScopeArg } from './scope';
import { CandidatesWindowArg, type GivenCandidates, InfluencerOrderEnum, WhereArg } from './candidates';
import type { InfluencerOrder } from '../analysis/candidates';

@ObjectType({ description: 'What two influencers have in common.' })
class Overlap {
  @Field(() => Int, { description: 'The followups that both have.' })
  followupCount!: number;

  @Field(() => Int, { description: 'The followers who followed up on both, on any actions.' })
  followerCount!: number;
}

@ObjectType({
  implements: SetOfFollowups,
  description: 'A user, seen as all of their followups inside a scope.',
})
@MeasureFields('influencer')
export class Influencer extends SetOfFollowups {
  @Field(() => ID, { description: "The user's id." })
  readonly id: string;

  @Field(() => User, { description: 'The user.' })
  readonly user: User;

  constructor(set: FollowupSet) {
    super(set);
    this.user = new User(set.view, set.origin.members[0]);
    this.id = this.user.id;
  }

  @Field(() => Overlap, {
    description: "What they share with another influencer, both inside this one's scope.",
  })
  overlap(@Arg('with', () => ID, { description: "The other user's id." }) id: string): Promise<Overlap> {
    return overlapOf(this.set, findKey(this.set.view.snapshot, 'user', id));
  }
}

const InfluencerConnection = connectionOf('Influencer', Influencer);

@Resolver(() => User)
export class InfluencerResolver {
  @Query(() => InfluencerConnection, {
    description: 'Users with followups inside the scope.',
  })
  async influencers(
    @Ctx() context: Context,
    @ScopeArg() given: GivenScope,
    @First(10) first: number,
    @After() after: Cursor,
    @SearchArg() search: string | null | undefined,
    @WhereArg() where: GivenCandidates,
    @CandidatesWindowArg() windowSeconds: number | null | undefined,
    @Arg('orderBy', () => InfluencerOrderEnum, {
      defaultValue: 'FOLLOWUPS',
      description: 'The order of the influencers.',
    })
    orderBy: InfluencerOrder,
  ) {
    const view = await context.view();
    const scope = await findScope(view, given);
    return paginate(
      view,
      [first, after],
      () => influencersIn(view, scope, { search, where, windowSeconds, orderBy }),
      (set) => new Influencer(set),
    );
  }

  @Query(() => Influencer, {
    nullable: true,
    description: 'One user as an influencer, even with no followups; null for an unknown id.',
  })
  async influencer(@Ctx() context: Context, @IdArg('user') id: string, @ScopeArg() given: GivenScope) {
    const view = await context.view();
    const scope = await findScope(view, given);
    const key = keyOf(view.snapshot.user, id);
    return key === undefined ? null : new Influencer(FollowupSet.ofInfluencer(view, key, scope));
  }

  @FieldResolver(() => Influencer, { description: 'This user as an influencer.' })
  async influence(@Root() { view, key }: User, @ScopeArg() given: GivenScope) {
    return new Influencer(FollowupSet.ofInfluencer(view, key, await findScope(view, given)));
  }
}
