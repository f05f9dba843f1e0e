import { Arg, Ctx, Field, Float, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { findScope } from '../analysis/find-scope';
import { MOST_SEEDS } from '../analysis/groups';
import { readoutOf } from '../analysis/readout';
import { TIMELINE_STEPS } from '../campaign/readout';
import { type Obstacle, OBSTACLES, type Outcome, SMALL_EFFECT } from '../model/readout-words';
import type { Micros } from '../model/tables';
import { WindowArg } from './chance-test';
import type { Context } from './context';
import { CostsArg, type GivenCosts } from './cost';
import { Estimate } from './credit';
import { enumOf } from './enums';
import { DateTime } from './scalars';
import { type GivenScope, ScopeArg } from './scope';

const OutcomeEnum = enumOf<Outcome>('Outcome', 'Whether a campaign worked.', {
  WORKED: 'The whole range of `extraCount` is above 0. `returnOnCost` says whether the campaign also paid.',
  FAILED:
    'No effect is shown, and even the top of the range is not worth having: it would not earn back the fees or, ' +
    `with no \`returnOnCost\`, it would add at most ${100 * SMALL_EFFECT}% to all who would have come anyway.`,
  UNCLEAR: 'The range holds both no effect and one worth having, or an `obstacle` prevents any estimate.',
});

const ObstacleEnum = enumOf('Obstacle', 'Why a readout has no estimates.', OBSTACLES);

@ObjectType({
  description:
    "The share of the seeds' followers on other actions, before any seed had performed them. It is pooled over the " +
    'compared actions, and narrowed in each way that changes it beyond chance.',
})
class Baseline {
  @Field(() => Float, { description: "The followers' share of the events, from 0 to 1." })
  followerShare!: number;

  @Field(() => Int, { description: 'The compared actions that are left after narrowing.' })
  actionCount!: number;

  @Field(() => [ID], { description: "The features of the campaign's action to which it was narrowed." })
  featureIds!: string[];

  @Field(() => Boolean, {
    description:
      "Whether it was narrowed to events as long after their action's first event as the window was.",
  })
  isSameAge!: boolean;

  @Field(() => Boolean, { description: 'Whether it was narrowed to the time around the campaign.' })
  isNearInTime!: boolean;
}

@ObjectType({ description: "The running totals at one moment of a campaign's window." })
class ReadoutPoint {
  @Field(() => DateTime, { description: 'The totals include the events at this moment.' })
  time!: Micros;

  @Field(() => Int, { description: "The seeds' followers who had acted." })
  followerCount!: number;

  @Field(() => Int, { description: 'The others who had acted.' })
  otherCount!: number;

  @Field(() => Float, {
    nullable: true,
    description: 'The followers who would have acted anyway. Null if there is an `obstacle`.',
  })
  expectedCount!: number | null;
}

const EstimateField = (description: string) => Field(() => Estimate, { nullable: true, description });

@ObjectType({
  description:
    "What a campaign brought among the seeds' followers, beyond their usual share. It leaves out any effect on " +
    'other people, and counts an event that was only brought forward as extra.',
})
class Readout {
  @Field(() => OutcomeEnum, { description: 'Whether the campaign worked.' })
  outcome!: Outcome;

  @Field(() => ObstacleEnum, { nullable: true, description: 'Why the estimates are null, if they are.' })
  obstacle!: Obstacle | null;

  @Field(() => DateTime, { description: "The first seed's event, just after which the window starts." })
  start!: Micros;

  @Field(() => DateTime, { description: 'The last moment of the window.' })
  end!: Micros;

  @Field(() => Float, { description: "The window's length." })
  windowSeconds!: number;

  @Field(() => Int, {
    description: 'Those who acted in the window, followed a seed by then, and are not seeds.',
  })
  followerCount!: number;

  @Field(() => Int, { description: 'Everyone else who acted in the window, apart from the seeds.' })
  otherCount!: number;

  @Field(() => Int, {
    description: 'The other actions that are alike, and that somebody performed before any seed.',
  })
  comparedCount!: number;

  @Field(() => Int, { description: 'The events in the window that name a seed in `via`.' })
  recordedCount!: number;

  @Field(() => Baseline, { nullable: true, description: 'What `expectedCount` rests on.' })
  baseline!: Baseline | null;

  @EstimateField('The followers who would have come anyway, going by `otherCount` and the baseline.')
  expectedCount!: Estimate | null;

  @EstimateField('`followerCount` less `expectedCount`. It may be negative.')
  extraCount!: Estimate | null;

  @EstimateField(
    "The extra events at the mean value of the followers' events. Null if the dataset has no values.",
  )
  extraValue!: Estimate | null;

  @Field(() => Float, { nullable: true, description: "The sum of the seeds' fees. Null without `costs`." })
  cost!: number | null;

  @EstimateField(
    '`extraValue` divided by `cost`, so 1 earns back the fees. Null if either is null, or the cost is 0.',
  )
  returnOnCost!: Estimate | null;

  @Field(() => [ID], {
    description: 'The seeds who acted after half of the window, so it may miss their effect.',
  })
  lateSeedIds!: string[];

  @Field(() => [ReadoutPoint], {
    description: `The totals at ${TIMELINE_STEPS + 1} even steps from \`start\` to \`end\`.`,
  })
  timeline!: ReadoutPoint[];
}

@Resolver()
export class ReadoutResolver {
  @Query(() => Readout, {
    description: 'Says whether paying some seeds to perform an action brought more people to it.',
  })
  async readout(
    @Ctx() context: Context,
    @Arg('action', () => ID, { description: 'The action that was promoted.' }) action: string,
    @Arg('seeds', () => [ID], {
      description: `The users who were paid to perform it, from 1 to ${MOST_SEEDS}.`,
    })
    seeds: string[],
    @Arg('like', () => [ID], {
      nullable: true,
      description: 'Compare only with actions that have all these features.',
    })
    like: string[] | null | undefined,
    @WindowArg(
      "How long after the first seed to count. Without it, the dataset's window. It must have closed.",
    )
    windowSeconds: number | null | undefined,
    @CostsArg('The fees, which must include one for each seed.') costs: GivenCosts,
    @ScopeArg('User features choose who is counted. Action features and the period choose what is compared.')
    scope: GivenScope,
  ): Promise<Readout> {
    const view = await context.view();
    return readoutOf(view, { action, seeds, like, windowSeconds, costs }, await findScope(view, scope));
  }
}
