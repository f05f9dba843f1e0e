import { placeInRanking } from '../cascades/most-first';
import { ratio } from '../model/numbers';
import type { Micros } from '../model/tables';
import { pValueOf, surplusOf } from '../statistics/chance-test';
import { suggestWindow } from './chance';
import { cautionsOf } from './credit';
import type { FollowupSet } from './followup-set';
import { forecastFor } from './forecast';
import { rankingIn } from './influencers';
import { everyonesActivity } from './loaders/everyone';
import * as steps from './measure-steps';
import { type Batch, type Computation, derived, perSet, userOf } from './measure-steps';

/**
 * A measure is one figure about a set of followups. The API, the feeds, the published tables, the commands' JSON,
 * the query prices and the manual's tables of columns all take their figures from the table below.
 */
export interface Measure {
  /** `of` names the measure's owner: every set, a part of a set, an influencer, a user, or a set's chance test. */
  of: 'set' | 'part' | 'influencer' | 'user' | 'chanceTest';
  type: 'integer' | 'double' | 'time' | 'verdict' | 'cautions' | 'credit' | 'forecast';
  nullable?: true;
  description: string;
  /** This text is added to the column's description in feeds and published tables, such as "Do not add it up". */
  warning?: string;
  /** The API and `--json` use this name, where the measure's own would clash with another column's. */
  field?: string;
  /** Each use of the measure adds this much to a GraphQL query's cost, on top of the 1 that every field costs. */
  price: number;
  /**
   * This flag marks a measure that runs the chance test on all users. A query pays for that once per scope and window.
   */
  testsEveryone?: true;
  compute: Computation<unknown>;
}

export const PRICE_OF_READING_SET = 10;

const NOT_A_TOTAL = 'Do not add it up: rows can share events.';

async function followupCounts(sets: Batch): Promise<number[]> {
  if (!steps.areManyInfluencers(sets)) return Promise.all(sets.map((set) => set.count('followupCount')));
  const { followups } = await rankingIn(sets[0].view, sets[0].scope);
  return sets.map((set) => followups[userOf(set)]);
}

const activity = (end: 'first' | 'last') => async (sets: Batch) => {
  const times = (await everyonesActivity(sets[0].view))[end];
  return sets.map((set): Micros | null => (Number.isFinite(times[userOf(set)]) ? times[userOf(set)] : null));
};

export const MEASURES = {
  rank: {
    of: 'influencer',
    type: 'integer',
    nullable: true,
    description:
      'Their place inside the scope, from 1: most followups first, then by id. Null with no followups.',
    price: 0,
    async compute(sets: Batch) {
      const [{ view, scope }] = sets;
      const ranking = await rankingIn(view, scope);
      const placeOf = (user: number) => placeInRanking(ranking, view.snapshot.user.place, user);
      return sets.map(userOf).map((user) => (ranking.followups[user] === 0 ? null : 1 + placeOf(user)));
    },
  },
  actionCount: {
    of: 'set',
    type: 'integer',
    description: "The influencer's actions that have the set's action features, followed up or not.",
    price: 0,
    compute: steps.counted('actionCount'),
  },
  followerCount: {
    of: 'set',
    type: 'integer',
    description:
      "The influencer's followers who have the set's user features, whichever actions they followed up.",
    price: 0,
    compute: steps.counted('followerCount'),
  },
  followupCount: {
    of: 'set',
    type: 'integer',
    description: 'The times that someone did the same thing after the influencer, reached through a chain.',
    price: 0,
    compute: followupCounts,
  },
  followupsPerAction: {
    of: 'set',
    type: 'double',
    description: '`followupCount` over `actionCount`, or 0 with no actions.',
    price: 0,
    async compute(sets: Batch) {
      const [followups, actions] = await Promise.all([
        followupCounts(sets),
        steps.counted('actionCount')(sets),
      ]);
      return followups.map((count, at) => ratio(count, actions[at]));
    },
  },
  directCount: {
    of: 'set',
    type: 'integer',
    description: 'The followups at one hop.',
    price: PRICE_OF_READING_SET,
    compute: steps.directCounts,
  },
  recordedCount: {
    of: 'set',
    type: 'integer',
    description: 'The followups whose event names the influencer, or any member of a group, in `via`.',
    price: PRICE_OF_READING_SET,
    compute: steps.recordedCounts,
  },
  medianDelaySeconds: {
    of: 'set',
    type: 'double',
    nullable: true,
    description: "The median time from the influencer's event to the follower's. Null with no followups.",
    price: PRICE_OF_READING_SET,
    compute: derived(steps.chainSummaries, (chains) => chains.medianDelaySeconds),
  },
  followupValue: {
    of: 'set',
    field: 'value',
    type: 'double',
    nullable: true,
    description: "The value of the followups' events, whoever brought them about. Null without values.",
    warning: NOT_A_TOTAL,
    price: PRICE_OF_READING_SET,
    compute: steps.followupValues,
  },
  credit: {
    of: 'set',
    type: 'credit',
    description: 'The direct followups that would not have come without the influencer.',
    warning: NOT_A_TOTAL,
    price: 250,
    testsEveryone: true,
    compute: steps.credits,
  },
  cautions: {
    of: 'influencer',
    type: 'cautions',
    description: 'Reasons to doubt their verdict, whatever the scope: SAME_CROWD or STRANGERS.',
    price: PRICE_OF_READING_SET,
    testsEveryone: true,
    compute: cautionsOf,
  },
  forecast: {
    of: 'influencer',
    type: 'forecast',
    description: 'The direct followups that one more action should bring within the window.',
    warning: 'Do not add it up: people share followers.',
    price: PRICE_OF_READING_SET,
    testsEveryone: true,
    compute: perSet((set) => forecastFor(set, 1)),
  },
  share: {
    of: 'part',
    type: 'double',
    description: 'Its share of the followups of the set that it is part of, from 0 to 1.',
    price: 0,
    compute: perSet((set) => steps.shareOf(set, set.parent ?? set)),
  },
  networkShare: {
    of: 'part',
    type: 'double',
    description: "The same features' share of the whole network's followups inside the scope.",
    price: 0,
    compute: perSet((set) => steps.networkShareOf(set, set.parent ?? set)),
  },
  lift: {
    of: 'set',
    type: 'double',
    nullable: true,
    description:
      "The set's share of its influencer's followups, over the same features' share of the whole network's. " +
      'Above 1, it is more typical of this influencer than of everyone. Null where undefined.',
    price: 0,
    compute: perSet((set) => steps.liftOf(set, set.root)),
  },
  relativeLift: {
    of: 'part',
    type: 'double',
    nullable: true,
    description:
      "`share` over `networkShare`: the lift that this step adds to the outer set's. Null where undefined.",
    price: 0,
    compute: perSet((set) => steps.liftOf(set, set.parent ?? set)),
  },
  firstActive: {
    of: 'user',
    type: 'time',
    nullable: true,
    description: "The user's first event in the whole dataset. Null with none.",
    price: 0,
    compute: activity('first'),
  },
  lastActive: {
    of: 'user',
    type: 'time',
    nullable: true,
    description: "The user's last event in the whole dataset. Null with none.",
    price: 0,
    compute: activity('last'),
  },
  windowSeconds: {
    of: 'chanceTest',
    type: 'double',
    description: 'How far before and after the influencer the chance test looks.',
    price: 0,
    compute: (sets: Batch) => Promise.resolve(sets.map(({ window }) => window / 1e6)),
  },
  afterCount: {
    of: 'chanceTest',
    type: 'integer',
    description: 'The times that a follower acted within the window after the influencer.',
    price: 0,
    compute: derived(steps.timingCounts, (test) => test.afterCount),
  },
  beforeCount: {
    of: 'chanceTest',
    type: 'integer',
    description: 'The times that a follower acted within the window before the influencer.',
    price: 0,
    compute: derived(steps.timingCounts, (test) => test.beforeCount),
  },
  expectedCount: {
    of: 'chanceTest',
    type: 'double',
    description: 'What `afterCount` would be if followers were timed like everyone else.',
    price: 0,
    compute: derived(steps.timingCounts, (test) => test.expectedCount),
  },
  surplus: {
    of: 'chanceTest',
    type: 'double',
    description: '`afterCount` less `expectedCount`. It is not the number of people persuaded.',
    price: 0,
    compute: derived(steps.timingCounts, surplusOf),
  },
  habitFactor: {
    of: 'chanceTest',
    type: 'double',
    description:
      'A factor of at least 1 that discounts the evidence where the same followers are always early or late.',
    price: 0,
    compute: derived(steps.timingCounts, (test) => test.habitFactor),
  },
  pValue: {
    of: 'chanceTest',
    type: 'double',
    nullable: true,
    description: 'How often chance alone gives a surplus this large. Null with too little data.',
    price: 0,
    compute: derived(steps.timingCounts, pValueOf),
  },
  qValue: {
    of: 'chanceTest',
    type: 'double',
    nullable: true,
    description: '`pValue`, adjusted for testing everyone in the scope. Only a whole influencer has one.',
    price: 0,
    testsEveryone: true,
    compute: steps.qValues,
  },
  verdict: {
    of: 'chanceTest',
    type: 'verdict',
    nullable: true,
    description:
      'RECORDED, BEYOND_CHANCE, WITHIN_CHANCE or TOO_LITTLE_DATA. Only a whole influencer has one.',
    price: 0,
    testsEveryone: true,
    compute: steps.verdicts,
  },
  suggestedWindowSeconds: {
    of: 'chanceTest',
    type: 'double',
    nullable: true,
    description: "A long enough window, if the dataset's times are too coarse for this one. Otherwise null.",
    price: 0,
    async compute(sets: Batch) {
      const seconds = await suggestWindow(sets[0].view, sets[0].window / 1e6);
      return sets.map(() => seconds);
    },
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export type MeasureValues = {
  [Name in MeasureName]: Awaited<ReturnType<(typeof MEASURES)[Name]['compute']>>[number];
};

// Users' programs rely on the order of the columns in these lists. Add new ones only at the end of INFLUENCER_MEASURES.
export const COUNTS = ['actionCount', 'followerCount', 'followupCount', 'followupsPerAction'] as const;
export const TEST = [
  'windowSeconds',
  'afterCount',
  'beforeCount',
  'expectedCount',
  'surplus',
  'pValue',
] as const;
export const VERDICT = ['qValue', 'verdict', 'suggestedWindowSeconds'] as const;
export const WORTH = ['followupValue', 'credit'] as const;

/** The feed of influencers, their published table and `proxi explain --json` give these measures. */
export const INFLUENCER_MEASURES = [
  ...(['rank', ...COUNTS, 'directCount', 'recordedCount', 'medianDelaySeconds'] as const),
  ...(['firstActive', 'lastActive', ...TEST, ...VERDICT, 'habitFactor'] as const),
  ...([...WORTH, 'cautions', 'forecast'] as const),
] as const;

export const measureNamed = (name: MeasureName): Measure => MEASURES[name];

export const isMeasure = (name: string): name is MeasureName => Object.hasOwn(MEASURES, name);

export const fieldOf = (name: MeasureName): string => measureNamed(name).field ?? name;

export const measuresOf = (owner: Measure['of']): MeasureName[] =>
  MEASURE_NAMES.filter((name) => MEASURES[name].of === owner);

export const measure = async <Name extends MeasureName>(set: FollowupSet, name: Name) =>
  (await measureNamed(name).compute([set]))[0] as MeasureValues[Name];

/** Computes some measures for a batch of sets, and returns a record of them for each set. */
export async function measureAll<Name extends MeasureName>(sets: Batch, names: readonly Name[]) {
  if (sets.length === 0) return [];
  const columns = await Promise.all(names.map((name) => measureNamed(name).compute(sets)));
  return sets.map((_, row) => {
    const values: Record<string, unknown> = {};
    names.forEach((name, column) => (values[name] = columns[column][row]));
    return values as Pick<MeasureValues, Name>;
  });
}
