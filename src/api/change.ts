import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import { type Change, RefusedChange } from '../store/changes/change';
import { AddDataInput, RemoveDataInput } from './change-inputs';
import type { Context } from './context';
import { Dataset } from './dataset';

@ObjectType({ description: 'Something wrong with the input of a change.' })
class UserError {
  @Field(() => [String], { description: 'The place in the input, such as ["input", "events", "2", "user"].' })
  path!: string[];

  @Field(() => String, { description: 'What is wrong.' })
  message!: string;
}

@ObjectType({ description: 'The outcome of a change, which happens whole or not at all.' })
class ChangeResult {
  @Field(() => Dataset, { description: 'The dataset afterwards.' })
  dataset!: Dataset;

  @Field(() => [UserError], { description: 'If there are any, nothing was changed.' })
  userErrors!: UserError[];
}

async function attempt(context: Context, change: Change): Promise<ChangeResult> {
  try {
    return { dataset: new Dataset(await context.change(change)), userErrors: [] };
  } catch (error) {
    if (!(error instanceof RefusedChange)) throw error;
    return { dataset: new Dataset(await context.view()), userErrors: error.userErrors };
  }
}

@Resolver()
export class ChangeResolver {
  @Mutation(() => ChangeResult, { description: 'Adds rows. Sending the same ones twice is harmless.' })
  addData(
    @Ctx() context: Context,
    @Arg('input', () => AddDataInput, { description: 'The rows.' }) add: AddDataInput,
  ) {
    return attempt(context, { add });
  }

  @Mutation(() => ChangeResult, { description: 'Takes rows out as if they had never been there.' })
  removeData(
    @Ctx() context: Context,
    @Arg('input', () => RemoveDataInput, { description: 'What to take out.' }) remove: RemoveDataInput,
  ) {
    return attempt(context, { remove });
  }
}
