import { Arg, Ctx, Field, ID, Int, ObjectType, Query, registerEnumType, Resolver } from 'type-graphql';
import { searchFeatures } from '../analysis/search';
import type { Side } from '../model/tables';
import { After, connectionOf, type Cursor, First, paginate } from './connection';
import type { Context } from './context';

const SideEnum = { USER: 'user', ACTION: 'action' } satisfies Record<string, Side>;
registerEnumType(SideEnum, {
  name: 'Side',
  description: 'Whether an attribute describes users or actions.',
  valuesConfig: {
    USER: { description: 'Users. A followup has the features of its follower, not of its influencer.' },
    ACTION: { description: 'Actions.' },
  },
});

@ObjectType({ description: 'A column of the users or the actions.' })
export class Attribute {
  @Field(() => ID, { description: 'The side and the name, such as "user.gender".' })
  id!: string;

  @Field(() => SideEnum, { description: 'Whether it describes users or actions.' })
  side!: Side;

  @Field(() => String, { description: "The column's name, in lower case." })
  name!: string;

  @Field(() => Int, { description: 'How many different values or ranges occur.' })
  featureCount!: number;
}

@ObjectType({ description: 'One value, or range of values, of an attribute.' })
export class Feature {
  @Field(() => ID, { description: 'Such as "user.gender=female". In a request it matches in any case.' })
  id!: string;

  @Field(() => Attribute, { description: 'The attribute that it is a value of.' })
  attribute!: Attribute;

  @Field(() => String, { description: 'Such as "female" or "25-34".' })
  value!: string;
}

const FeatureConnection = connectionOf('Feature', Feature);

@Resolver()
export class FeatureResolver {
  @Query(() => FeatureConnection, { description: 'Features, in order of id.' })
  async features(
    @Ctx() context: Context,
    @Arg('attribute', () => String, {
      nullable: true,
      description: 'Only those of the attribute with this id.',
    })
    attribute: string | null | undefined,
    @Arg('search', () => String, {
      nullable: true,
      description: 'Part of an id or value, ignoring case and accents.',
    })
    search: string | null | undefined,
    @First(20) first: number,
    @After() after: Cursor,
  ) {
    const view = await context.view();
    return paginate(
      view,
      [first, after],
      () => searchFeatures(view, attribute, search),
      (feature) => feature,
    );
  }
}
