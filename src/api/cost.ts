import { Arg, Field, Float, ID, InputType } from 'type-graphql';
import { MOST_COSTS } from '../analysis/costs';
import { withCommas } from '../model/numbers';

@InputType({ description: 'The fee that one user asks for one action.' })
export class Cost {
  @Field(() => ID, { description: "The user's id." })
  id!: string;

  @Field(() => Float, {
    description: "The fee, which is at least 0. It is in the unit of the dataset's values.",
  })
  cost!: number;
}

export type GivenCosts = Cost[] | null | undefined;

export const CostsArg = (description: string) =>
  Arg('costs', () => [Cost], {
    nullable: true,
    description: `${description} The list may name up to ${withCommas(MOST_COSTS)} users, each once.`,
  });
