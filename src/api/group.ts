import { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { findScope } from '../analysis/find-scope';
import {
  DEFAULT_SEEDS,
  groupOf,
  type Member as GroupMember,
  membersOf,
  MOST_SEEDS,
  seedsOf,
} from '../analysis/groups';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { SetOfFollowups } from './followup-set';
import { Influencer } from './influencer';
import { type GivenScope, ScopeArg } from './scope';
import { CandidatesWindowArg, type GivenCandidates, WhereArg } from './candidates';

@ObjectType({ description: 'One user of a group, with what they bring to it.' })
class Member {
  @Field(() => Influencer, { description: "The member alone, inside the group's scope." })
  readonly influencer: Influencer;

  constructor(private readonly member: GroupMember) {
    this.influencer = new Influencer(member.influencer);
  }

  @Field(() => Int, { description: 'Their followups that no earlier member has.' })
  async newFollowupCount(): Promise<number> {
    return (await this.member.contribution()).newFollowupCount;
  }

  @Field(() => Int, { description: 'Their followups that no other member has: the cost of losing them.' })
  async onlyFollowupCount(): Promise<number> {
    return (await this.member.contribution()).onlyFollowupCount;
  }
}

const MemberConnection = connectionOf('Member', Member);

@ObjectType({
  implements: SetOfFollowups,
  description: 'Several users seen as one influencer: the followups of any of them, each counted once.',
})
export class Group extends SetOfFollowups {
  @Field(() => MemberConnection, {
    description:
      'The members, in the order given or picked. A group by features lists only its influencers, by rank.',
  })
  members(@First(20) first: number, @After() after: Cursor) {
    return paginate(
      this.set.view,
      [first, after],
      () => membersOf(this.set),
      (member) => new Member(member),
    );
  }
}

export type Ids = string[] | null | undefined;

export const IdsArg = (name: string, description: string) =>
  Arg(name, () => [ID], { nullable: true, description });

@Resolver()
export class GroupResolver {
  @Query(() => Group, { description: 'A group of users, by exactly one of `ids` and `features`.' })
  async group(
    @Ctx() context: Context,
    @IdsArg('ids', 'The members, in order.') ids: Ids,
    @IdsArg('features', 'User features that every member has.') features: Ids,
    @ScopeArg() scope: GivenScope,
  ) {
    const view = await context.view();
    return new Group(await groupOf(view, { ids, features }, await findScope(view, scope)));
  }

  @Query(() => Group, {
    description:
      'Picks influencers one by one, each time whoever adds the most followups, until nobody adds any.',
  })
  async seeds(
    @Ctx() context: Context,
    @Arg('count', () => Int, {
      defaultValue: DEFAULT_SEEDS,
      description: `At most this many, from 1 to ${MOST_SEEDS}.`,
    })
    count: number,
    @ScopeArg() scope: GivenScope,
    @IdsArg('keep', 'Users to start with, in order.') keep: Ids,
    @IdsArg('exclude', 'Users never to pick, such as a seed who has declined.')
    exclude: Ids,
    @WhereArg('Pick only influencers who meet these conditions. `keep` overrules them.')
    where: GivenCandidates,
    @CandidatesWindowArg() windowSeconds: number | null | undefined,
  ) {
    const view = await context.view();
    return new Group(
      await seedsOf(view, { count, keep, exclude, where, windowSeconds }, await findScope(view, scope)),
    );
  }
}
