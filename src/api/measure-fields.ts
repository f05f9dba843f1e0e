import { Field, Float, Int } from 'type-graphql';
import type { FollowupSet } from '../analysis/followup-set';
import { fieldOf, type Measure, measure, measureNamed, measuresOf } from '../analysis/measures';
import type { Caution } from '../statistics/cautions';
import type { Verdict } from '../statistics/chance-test';
import { enumOf } from './enums';
import { DateTime } from './scalars';

export const VerdictEnum = enumOf<Verdict>(
  'Verdict',
  "What the timing of an influencer's followers is evidence of.",
  {
    RECORDED: 'At least half of their direct followups name them in `via`. A repost needs no test.',
    BEYOND_CHANCE: 'Their followers come after them more often than chance gives: `qValue` is at most 0.05.',
    WITHIN_CHANCE: 'The timing could be chance. That is a lack of evidence, and proves nothing either way.',
    TOO_LITTLE_DATA: 'Too few people acted near them in time for a test.',
  },
);

const CautionEnum = enumOf<Caution>('Caution', 'A reason to doubt that followups show influence.', {
  SAME_CROWD: 'Most of their direct followups come from people who follow up most of what they do.',
  STRANGERS:
    'Most who name them in `via` do not follow them, and their timing is within chance, as with a leaked referral code.',
});

// Credit and forecast measures are missing from this map, because they take arguments and have their own resolvers.
const TYPES: Partial<Record<Measure['type'], object>> = {
  integer: Int,
  double: Float,
  time: DateTime,
  verdict: VerdictEnum,
  cautions: [CautionEnum],
};

/** This class decorator gives a GraphQL type a field for each measure that the table of measures lists for `owner`. */
export const MeasureFields =
  (owner: Measure['of']) =>
  ({ prototype }: { prototype: { set: FollowupSet } }): void => {
    for (const name of measuresOf(owner)) {
      const { type, nullable, description } = measureNamed(name);
      const fieldType = TYPES[type];
      if (!fieldType) continue;
      const method = {
        value(this: { set: FollowupSet }) {
          return measure(this.set, name);
        },
      };
      Object.defineProperty(prototype, fieldOf(name), method);
      Field(() => fieldType, { nullable, description })(prototype, fieldOf(name), method);
    }
  };
