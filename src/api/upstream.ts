import { Arg, Ctx, Field, FieldResolver, Float, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { findWindow } from '../analysis/chance';
import type { DatasetView } from '../analysis/dataset-view';
import { findScope } from '../analysis/find-scope';
import { findKeys, Upstream as UpstreamQuestion, type UpstreamOrder } from '../analysis/upstream';
import type { Keys } from '../features/feature-filter';
import { WindowArg } from './chance-test';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { Credit } from './credit';
import { Action, User } from './entity';
import { enumOf } from './enums';
import { Followup, FollowupConnection } from './followup';
import { type Ids, IdsArg } from './group';
import { Influencer } from './influencer';
import { type GivenScope, ScopeArg } from './scope';

const UpstreamOrderEnum = enumOf<UpstreamOrder>(
  'UpstreamOrder',
  'Every order is highest first, then by id.',
  {
    FOLLOWUPS: 'By `followupCount`.',
    CREDIT: 'By the estimate of `credit.count`, and then by `directCount`.',
    CREDITED_VALUE:
      'By the estimate of `credit.value`, and then by `directCount`. Without values it equals CREDIT.',
  },
);

@ObjectType({
  description:
    'Someone who reached some of the events. The figures count only their followups among those events.',
})
class UpstreamInfluencer {
  constructor(
    private readonly upstream: UpstreamQuestion,
    private readonly user: number,
    followupCount: number,
  ) {
    this.followupCount = followupCount;
  }

  @Field(() => Influencer, { description: 'The person, with all of their followups inside the scope.' })
  influencer(): Influencer {
    return new Influencer(this.upstream.wholeSetOf(this.user));
  }

  @Field(() => Int, { description: 'How many of the events they reached, along chains of any length.' })
  readonly followupCount: number;

  @Field(() => Int, { description: 'How many of the events they reached in one hop.' })
  async directCount(): Promise<number> {
    return (await this.upstream.summaries.load(this.user)).directCount;
  }

  @Field(() => Int, { description: 'How many users they reached.' })
  async followerCount(): Promise<number> {
    return (await this.upstream.summaries.load(this.user)).followerCount;
  }

  @Field(() => Int, { description: 'On how many actions they reached anyone.' })
  async actionCount(): Promise<number> {
    return (await this.upstream.summaries.load(this.user)).actions.length;
  }

  @Field(() => Float, {
    nullable: true,
    description: 'The value of the events that they reached; null if the dataset has no values.',
  })
  async value(): Promise<number | null> {
    const { view, summaries } = this.upstream;
    return view.snapshot.settings.hasValues ? (await summaries.load(this.user)).value : null;
  }

  @Field(() => Credit, {
    description:
      "The sum of these followups' weights, which come from the influencer's test in the whole scope. Two influencers can share an event, so do not add their credit up.",
  })
  credit(): Promise<Credit> {
    return this.upstream.credits.load(this.user);
  }

  @Field(() => FollowupConnection, { description: 'The followups, oldest first, with their chains.' })
  async followups(@First(20) first: number, @After() after: Cursor) {
    const { upstream, user } = this;
    const [set, part] = [upstream.wholeSetOf(user), await upstream.partReachedBy(user)];
    return paginate(
      upstream.view,
      [first, after],
      () => upstream.followupsOf(user),
      (row) => new Followup(set, row, part),
    );
  }
}

const UpstreamInfluencerConnection = connectionOf('UpstreamInfluencer', UpstreamInfluencer);

@ObjectType({ description: 'Some events, and the people who came before them and reached them.' })
class Upstream {
  constructor(private readonly upstream: UpstreamQuestion) {}

  @Field(() => Int, {
    description: "The events that meet the scope's features and period, whether anyone reached them or not.",
  })
  async eventCount(): Promise<number> {
    return (await this.upstream.targets()).eventCount;
  }

  @Field(() => Float, { nullable: true, description: 'Their value; null if the dataset has no values.' })
  async value(): Promise<number | null> {
    return this.upstream.view.snapshot.settings.hasValues ? (await this.upstream.targets()).value : null;
  }

  @Field(() => Credit, {
    description: 'What all influencers together brought of them. Each event counts once.',
  })
  credit(): Promise<Credit> {
    return this.upstream.credit();
  }

  @Field(() => UpstreamInfluencerConnection, { description: 'Everyone who has a followup among the events.' })
  influencers(
    @Arg('orderBy', () => UpstreamOrderEnum, { defaultValue: 'FOLLOWUPS', description: 'Who comes first.' })
    orderBy: UpstreamOrder,
    @First(10) first: number,
    @After() after: Cursor,
  ) {
    const { upstream } = this;
    return paginate(
      upstream.view,
      [first, after],
      () => upstream.influencers(orderBy),
      ({ user, followupCount }) => new UpstreamInfluencer(upstream, user, followupCount),
    );
  }
}

type Seconds = number | null | undefined;

const CreditWindowArg = () => WindowArg("The chance test's window for credit, in place of the dataset's.");

async function upstreamOf(view: DatasetView, keys: Keys, scope: GivenScope, seconds: Seconds) {
  const window = findWindow(view.snapshot, seconds);
  return new Upstream(new UpstreamQuestion(view, await findScope(view, scope), keys, window));
}

@Resolver(() => User)
export class UserUpstreamResolver {
  @Query(() => Upstream, {
    description:
      'Who reached the events of some users, of some actions, or of those users on those actions. With neither list, the scope alone chooses the events.',
  })
  async upstream(
    @Ctx() context: Context,
    @IdsArg('users', "Only these users' events.") user: Ids,
    @IdsArg('actions', "Only these actions' events.") action: Ids,
    @ScopeArg() scope: GivenScope,
    @CreditWindowArg() seconds: Seconds,
  ) {
    const view = await context.view();
    return upstreamOf(view, findKeys(view, { user, action }), scope, seconds);
  }

  @FieldResolver(() => Upstream, { name: 'upstream', description: 'Who reached this user.' })
  userUpstream(
    @Root() { view, key }: User,
    @ScopeArg() scope: GivenScope,
    @CreditWindowArg() seconds: Seconds,
  ) {
    return upstreamOf(view, { user: Uint32Array.of(key) }, scope, seconds);
  }
}

@Resolver(() => Action)
export class ActionUpstreamResolver {
  @FieldResolver(() => Upstream, { description: 'Who moved this action.' })
  upstream(
    @Root() { view, key }: Action,
    @ScopeArg() scope: GivenScope,
    @CreditWindowArg() seconds: Seconds,
  ) {
    return upstreamOf(view, { action: Uint32Array.of(key) }, scope, seconds);
  }
}
