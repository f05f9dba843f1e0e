import type { GraphQLResolveInfo } from 'graphql';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Info,
  Int,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import { type NetworkPart, weigherOf } from '../analysis/credit';
import { findKey } from '../analysis/find-by-id';
import type { FollowupSet } from '../analysis/followup-set';
import { type Followup as FollowupRow, followupsOf, tallyOf } from '../analysis/set-lists';
import type { Micros, Side } from '../model/tables';
import { SetWindowArg } from './chance-test';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { Estimate } from './credit';
import { Action, User } from './entity';
import { SetOfFollowups } from './followup-set';
import { DateTime } from './scalars';

@ObjectType({ description: 'One event in a chain.' })
class Step {
  @Field(() => User, { description: 'Who performed the action.' })
  user!: User;

  @Field(() => DateTime, { description: 'When the user first performed it.' })
  time!: Micros;
}

@ObjectType({
  description: 'An action that reached a follower from the influencer, along a chain of any length.',
})
export class Followup {
  @Field(() => Action, { description: 'The action that both performed.' })
  readonly action: Action;

  @Field(() => User, { description: 'Who did it after the influencer.' })
  readonly follower: User;

  @Field(() => DateTime, { description: 'When the follower first did it.' })
  readonly time: Micros;

  @Field(() => Float, { description: 'How long after the influencer the follower acted.' })
  readonly delaySeconds: number;

  @Field(() => Int, { description: 'The length of the shortest chain; 1 is direct.' })
  readonly hops: number;

  @Field(() => Float, {
    nullable: true,
    description:
      "The value of the follower's event, with its repeats and refunds; null if the dataset has no values.",
  })
  readonly value: number | null;

  constructor(
    private readonly set: FollowupSet,
    private readonly row: FollowupRow,
    private readonly part?: NetworkPart,
  ) {
    const { view } = set;
    this.action = new Action(view, row.action);
    this.follower = new User(view, row.follower);
    this.time = row.time;
    this.delaySeconds = row.delay / 1e6;
    this.hops = row.hops;
    this.value = row.value;
  }

  @Field(() => Estimate, {
    description:
      "How much of it is credited, from 0 to 1, in the set that lists it. The weights add up to the set's `credit.count`, and weight times value to its `credit.value`.",
  })
  async weight(@SetWindowArg() windowSeconds: number | null | undefined): Promise<Estimate> {
    const weigh = await weigherOf(this.set.withWindow(windowSeconds), this.part);
    return weigh(this.row.action, this.row.follower);
  }

  @Field(() => [Step], {
    description:
      'A shortest chain from the influencer to the follower. Among equally short chains, it has the smallest ids.',
  })
  async path(@Ctx() context: Context, @Info() { fieldNodes }: GraphQLResolveInfo): Promise<Step[]> {
    const { row } = this;
    const { view } = this.set;
    if (!context.chargeForList(fieldNodes, row.hops + 1)) return [];
    return (await view.chains.load(row)).map(({ user, time }) => ({ user: new User(view, user), time }));
  }
}

export const FollowupConnection = connectionOf('Followup', Followup);

const followupPage = (set: FollowupSet, only: Partial<Record<Side, number>>, paging: [number, Cursor]) =>
  paginate(
    set.view,
    paging,
    () => followupsOf(set, only),
    (row) => new Followup(set, row),
  );

interface Tallied {
  key: number;
  followupCount: number;
}

@ObjectType()
abstract class Occurrence {
  @Field(() => Int, { description: 'Its followups in the set.' })
  readonly followupCount: number;

  constructor(
    protected readonly set: FollowupSet,
    private readonly side: Side,
    protected readonly tallied: Tallied,
  ) {
    this.followupCount = tallied.followupCount;
  }

  @Field(() => FollowupConnection, { description: 'Those followups, oldest first.' })
  followups(@First(20) first: number, @After() after: Cursor) {
    return followupPage(this.set, { [this.side]: this.tallied.key }, [first, after]);
  }
}

@ObjectType({ description: 'A follower who occurs in a set of followups.' })
class Follower extends Occurrence {
  @Field(() => User, { description: 'The follower.' })
  user(): User {
    return new User(this.set.view, this.tallied.key);
  }
}

@ObjectType({ description: 'An action that occurs in a set of followups.' })
class FollowedAction extends Occurrence {
  @Field(() => Action, { description: 'The action.' })
  action(): Action {
    return new Action(this.set.view, this.tallied.key);
  }
}

const FollowerConnection = connectionOf('Follower', Follower);
const FollowedActionConnection = connectionOf('FollowedAction', FollowedAction);

@Resolver(() => SetOfFollowups)
export class FollowupResolver {
  @FieldResolver(() => FollowerConnection, {
    description: 'The followers who occur in the set: most followups first, then by id.',
  })
  followers(@Root() { set }: SetOfFollowups, @First(20) first: number, @After() after: Cursor) {
    return paginate(
      set.view,
      [first, after],
      () => tallyOf(set, 'user'),
      (row) => new Follower(set, 'user', row),
    );
  }

  @FieldResolver(() => FollowedActionConnection, {
    description: 'The actions that occur in the set: most followups first, then by id.',
  })
  actions(@Root() { set }: SetOfFollowups, @First(20) first: number, @After() after: Cursor) {
    return paginate(
      set.view,
      [first, after],
      () => tallyOf(set, 'action'),
      (row) => new FollowedAction(set, 'action', row),
    );
  }

  @FieldResolver(() => FollowupConnection, {
    description: 'The followups themselves: by time, then action id, then follower id.',
  })
  followups(
    @Root() { set }: SetOfFollowups,
    @Arg('follower', () => ID, { nullable: true, description: 'Only the followups of this user.' })
    follower: string | null | undefined,
    @Arg('action', () => ID, { nullable: true, description: 'Only the followups of this action.' })
    action: string | null | undefined,
    @First(20) first: number,
    @After() after: Cursor,
  ) {
    const find = (side: Side, id?: string | null) =>
      typeof id === 'string' ? findKey(set.view.snapshot, side, id) : undefined;
    return followupPage(set, { user: find('user', follower), action: find('action', action) }, [
      first,
      after,
    ]);
  }
}
