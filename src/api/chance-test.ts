import { Arg, FieldResolver, Float, ObjectType, Resolver, Root } from 'type-graphql';
import type { FollowupSet } from '../analysis/followup-set';
import { SetOfFollowups } from './followup-set';
import { MeasureFields } from './measure-fields';

@ObjectType({
  description:
    "Of the people who did the same thing at about the same time as the influencer, did the influencer's own " +
    'followers come after them more often than the others did? It is evidence about timing, not proof of cause.',
})
@MeasureFields('chanceTest')
class ChanceTest {
  constructor(readonly set: FollowupSet) {}
}

export const WindowArg = (description: string) =>
  Arg('windowSeconds', () => Float, { nullable: true, description });

export const SetWindowArg = () =>
  WindowArg("The default is the window of the list that the influencer came from, or else the dataset's.");

@Resolver(() => SetOfFollowups)
export class ChanceTestResolver {
  @FieldResolver(() => ChanceTest, {
    nullable: true,
    description:
      "Whether the influencer's followers come after them beyond chance. Null for a group and its parts.",
  })
  chanceTest(
    @Root() { set }: SetOfFollowups,
    @SetWindowArg() windowSeconds: number | null | undefined,
  ): ChanceTest | null {
    const tested = set.withWindow(windowSeconds);
    return set.origin.kind === 'group' ? null : new ChanceTest(tested);
  }
}
