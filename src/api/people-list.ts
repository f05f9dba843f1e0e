import { Arg, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { MOST_LIST_MB, peopleListOf } from '../analysis/people-list';
import { badInput } from '../model/errors';
import type { Context } from './context';

@ObjectType({ description: 'The people whom a file lists, with their fees if it has any.' })
class PeopleList {
  @Field(() => [ID], { description: "The users who were found, each once, in the file's order." })
  ids!: string[];

  @Field(() => [Float], { nullable: true, description: 'The fee for each of `ids`. Null if there are none.' })
  costs!: number[] | null;

  @Field(() => [String], { description: "The file's entries that are no user's id or name." })
  unknown!: string[];

  @Field(() => [String], {
    description:
      'The columns from which the people and then the fees were read. Empty if there is no header.',
  })
  columns!: string[];

  @Field(() => [String], { description: 'Anything about the reading that a person should check.' })
  warnings!: string[];
}

@Resolver()
export class PeopleListResolver {
  @Query(() => PeopleList, {
    description: "Reads a table of fees or an agency's list, for use in a plan. It stores nothing.",
  })
  async readList(
    @Ctx() context: Context,
    @Arg('name', () => String, { description: "The file's name, for messages." }) name: string,
    @Arg('base64', () => String, {
      description: `The file's bytes, at most ${MOST_LIST_MB} MB of text, JSON or Excel. It may name people by id or name.`,
    })
    base64: string,
  ): Promise<PeopleList> {
    const bytes = Buffer.from(base64, 'base64');
    // Node skips characters that are not base64, which would turn plain text into noise.
    if (bytes.toString('base64') !== base64) throw badInput('"base64" is not valid base64.');
    return peopleListOf(await context.view(), name, bytes);
  }
}
