import { Field, Float, Int } from 'type-graphql';
import type { FollowupSet } from '../analysis/followup-set';
import { type Measure, measure, measureNamed, measuresOf } from '../analysis/measures';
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

const TYPES: Record<Measure['type'], object> = {
  integer: Int,
  double: Float,
  time: DateTime,
  verdict: VerdictEnum,
};

/** This class decorator gives a GraphQL type a field for each measure that the table of measures lists for `owner`. */
export const MeasureFields =
  (owner: Measure['of']) =>
  ({ prototype }: { prototype: { set: FollowupSet } }): void => {
    for (const name of measuresOf(owner)) {
      const { type, nullable, description } = measureNamed(name);
      const method = {
        value(this: { set: FollowupSet }) {
          return measure(this.set, name);
        },
      };
      Object.defineProperty(prototype, name, method);
      Field(() => TYPES[type], { nullable, description })(prototype, name, method);
    }
  };
