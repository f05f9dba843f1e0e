import { Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { actionsPerformedBy, performersOf } from '../analysis/performers';
import { searchUsers } from '../analysis/search';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { Action, SearchArg, User, UserConnection } from './entity';
import { type Ids, IdsArg } from './group';

const ActionConnection = connectionOf('Action', Action);

@Resolver(() => Action)
export class PerformersResolver {
  @Query(() => ActionConnection, { description: 'Actions, in order of id unless `performedBy` is given.' })
  async actions(
    @Ctx() context: Context,
    @SearchArg() search: string | null | undefined,
    @IdsArg(
      'performedBy',
      'Only actions that any of these users performed: the most shared first, then the latest.',
    )
    performedBy: Ids,
    @First(20) first: number,
    @After() after: Cursor,
  ) {
    const view = await context.view();
    const found = async () => {
      const actions = performedBy ? await actionsPerformedBy(view, performedBy) : view.snapshot.action.order;
      return searchUsers(view, `actions:${JSON.stringify(performedBy ?? null)}`, actions, search, 'action');
    };
    return paginate(view, [first, after], found, (key) => new Action(view, key));
  }

  @FieldResolver(() => UserConnection, {
    description: 'The users who performed it, the most followed first.',
  })
  performers(
    @Root() { view, key }: Action,
    @SearchArg() search: string | null | undefined,
    @IdsArg('among', 'Only these users.') among: Ids,
    @First(20) first: number,
    @After() after: Cursor,
  ) {
    const list = `performers:${key}/${JSON.stringify(among ?? null)}`;
    const found = async () => searchUsers(view, list, await performersOf(view, key, among), search);
    return paginate(view, [first, after], found, (user) => new User(view, user));
  }
}
