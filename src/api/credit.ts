import { Field, FieldResolver, Float, ObjectType, Resolver, Root } from 'type-graphql';
import { measure, MEASURES } from '../analysis/measures';
import { SetWindowArg } from './chance-test';
import { SetOfFollowups } from './followup-set';

@ObjectType({ description: 'An estimate, with a range that should hold the truth nine times in ten.' })
export class Estimate {
  @Field(() => Float, { description: 'The best single figure.' })
  estimate!: number;

  @Field(() => Float, { description: 'The low end of the range.' })
  low!: number;

  @Field(() => Float, { description: 'The high end of the range.' })
  high!: number;
}

@ObjectType({
  description:
    'What would not have come without the influencers. It leaves out later hops and anyone without evidence, so it ' +
    "is a floor. Only a group's or the dataset's credit is a total: that of several influencers or rows may overlap.",
})
export class Credit {
  @Field(() => Estimate, { description: 'The credit as a number of direct followups, such as purchases.' })
  count!: Estimate;

  @Field(() => Estimate, {
    nullable: true,
    description: 'The value of the credited followups. Null if the dataset has no values.',
  })
  value!: Estimate | null;
}

@Resolver(() => SetOfFollowups)
export class CreditResolver {
  @FieldResolver(() => Credit, {
    description: `${MEASURES.credit.description} A group counts each event once.`,
  })
  credit(@Root() { set }: SetOfFollowups, @SetWindowArg() windowSeconds: number | null | undefined) {
    return measure(set.withWindow(windowSeconds), 'credit');
  }
}
