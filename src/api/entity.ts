import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Ctx, Field, ID, Info, ObjectType, Query, Resolver } from 'type-graphql';
import type { DatasetView } from '../analysis/dataset-view';
import { FollowupSet } from '../analysis/followup-set';
import { searchUsers } from '../analysis/search';
import { EVERYTHING } from '../cascades/scope';
import { featuresOf } from '../features/feature-index';
import type { Side } from '../model/tables';
import { keyOf } from '../store/catalog';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';
import { Feature } from './feature';
import { MeasureFields } from './measure-fields';

@ObjectType()
abstract class Entity {
  @Field(() => ID, { description: 'The id, exactly as it was given.' })
  readonly id: string;

  @Field(() => String, { nullable: true, description: 'The name to show, if one was given.' })
  readonly name: string | null;

  constructor(
    readonly view: DatasetView,
    readonly key: number,
    private readonly side: Side,
  ) {
    this.id = view.snapshot[side].ids[key];
    this.name = view.snapshot[side].names[key];
  }

  @Field(() => [Feature], { description: 'Its features, in order of id.' })
  features(@Ctx() context: Context, @Info() { fieldNodes }: GraphQLResolveInfo): Feature[] {
    const { index, features } = this.view.snapshot.dictionary;
    const own = featuresOf(index[this.side], this.key);
    return context.chargeForList(fieldNodes, own.length)
      ? Array.from(own, (feature) => features[feature])
      : [];
  }
}

@ObjectType({ description: 'Someone who acts, follows or is followed.' })
@MeasureFields('user')
export class User extends Entity {
  constructor(view: DatasetView, key: number) {
    super(view, key, 'user');
  }

  get set(): FollowupSet {
    return FollowupSet.ofInfluencer(this.view, this.key, EVERYTHING);
  }
}

@ObjectType({ description: 'Something that users do, such as rating one film or sharing one post.' })
export class Action extends Entity {
  constructor(view: DatasetView, key: number) {
    super(view, key, 'action');
  }
}

export const UserConnection = connectionOf('User', User);

export const IdArg = (of: string) => Arg('id', () => ID, { description: `The id of the ${of}.` });

export const SearchArg = () =>
  Arg('search', () => String, {
    nullable: true,
    description: 'Part of an id or name, ignoring case and accents.',
  });

@Resolver()
export class EntityResolver {
  @Query(() => User, { nullable: true, description: 'One user; null for an unknown id.' })
  async user(@Ctx() context: Context, @IdArg('user') id: string) {
    const view = await context.view();
    const key = keyOf(view.snapshot.user, id);
    return key === undefined ? null : new User(view, key);
  }

  @Query(() => UserConnection, { description: 'Users, in order of id.' })
  async users(
    @Ctx() context: Context,
    @SearchArg() search: string | null | undefined,
    @First(20) first: number,
    @After() after: Cursor,
  ) {
    const view = await context.view();
    const found = () => searchUsers(view, 'users', view.snapshot.user.order, search);
    return paginate(view, [first, after], found, (key) => new User(view, key));
  }

  @Query(() => Action, { nullable: true, description: 'One action; null for an unknown id.' })
  async action(@Ctx() context: Context, @IdArg('action') id: string) {
    const view = await context.view();
    const key = keyOf(view.snapshot.action, id);
    return key === undefined ? null : new Action(view, key);
  }
}
