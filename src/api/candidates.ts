import { Arg, Field, ID, InputType, Int } from 'type-graphql';
import type { CandidateConditions, InfluencerOrder } from '../analysis/candidates';
import type { Micros } from '../model/tables';
import type { Verdict } from '../statistics/chance-test';
import { WindowArg } from './chance-test';
import { enumOf } from './enums';
import { VerdictEnum } from './measure-fields';
import { DateTime } from './scalars';

@InputType('Candidates', {
  description: "Conditions on the influencers themselves. They change nobody's counts, `rank` or `qValue`.",
})
class CandidatesInput implements CandidateConditions {
  @Field(() => [ID], { nullable: true, description: 'User features that the influencer has, all of them.' })
  features?: string[] | null;

  @Field(() => DateTime, { nullable: true, description: 'Their last event is at or after this time.' })
  activeSince?: Micros | null;

  @Field(() => DateTime, {
    nullable: true,
    description:
      'They have an event before this time, and `activeSince` looks at no later one. Use it to pick people as you could have at that time.',
  })
  activeBefore?: Micros | null;

  @Field(() => Int, { nullable: true, description: 'Their `directCount` inside the scope is at least this.' })
  minDirectCount?: number | null;

  @Field(() => [VerdictEnum], {
    nullable: true,
    description: 'Their verdict inside the scope is one of these.',
  })
  verdicts?: Verdict[] | null;
}

export type GivenCandidates = CandidateConditions | null | undefined;

export const WhereArg = (description = 'Only influencers who meet these conditions.') =>
  Arg('where', () => CandidatesInput, { nullable: true, description });

export const CandidatesWindowArg = () =>
  WindowArg("The chance test's window for this list, in place of the dataset's.");

export const InfluencerOrderEnum = enumOf<InfluencerOrder>(
  'InfluencerOrder',
  'Every order is highest or latest first, then by id.',
  {
    FOLLOWUPS: 'By `followupCount`.',
    DIRECT_FOLLOWUPS: 'By `directCount`.',
    SURPLUS: "By the chance test's `surplus`.",
    LAST_ACTIVE: "By the user's `lastActive`.",
    CREDIT: 'By the estimate of `credit.count`, and then by `directCount`.',
    FORECAST:
      'By what one more action should bring: its credited value, or its credit without values, and then its direct followups.',
    CREDITED_VALUE:
      'By the estimate of `credit.value`, and then by `directCount`. Without values it equals CREDIT.',
  },
);
