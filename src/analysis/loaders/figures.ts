import DataLoader from 'dataloader';
import { type Scope, scopeKey } from '../../cascades/scope';
import type { Conjunction } from '../../features/feature-index';
import { groupBy } from '../../model/ordering';
import type { Micros } from '../../model/tables';
import type { WeighedSet } from '../../statistics/credit-sums';
import { testOfUser } from '../../statistics/test-everyone';
import type { TestedSet } from '../../statistics/test-sets';
import type { RequestWork } from '../work/request-work';
import { everyonesTests } from './everyone';

// A query asks for one figure of many rows at once. These loaders gather such questions and answer them in one pass.

interface Batching<Question, Answer> {
  /** Questions for which this function returns the same key are answered in one pass over the network. */
  passKey: (question: Question) => string;
  /** Several questions can share one pass over the network, and this key tells them apart. */
  ownKey: (question: Question) => string;
  answer: (alike: Question[]) => Promise<Answer[]>;
}

/** Makes a loader whose answers are cached for as long as the dataset's version lasts. */
function loaderOf<Question, Answer extends object>(work: RequestWork, batching: Batching<Question, Answer>) {
  const { passKey, ownKey, answer } = batching;
  const keyOf = (question: Question) => `${passKey(question)}:${ownKey(question)}`;
  async function answerByPass(questions: Question[]): Promise<Answer[]> {
    const answers = new Array<Answer>(questions.length);
    for (const places of groupBy(questions.keys(), (place) => passKey(questions[place])).values()) {
      const found = await answer(places.map((place) => questions[place]));
      places.forEach((place, at) => (answers[place] = found[at]));
    }
    return answers;
  }
  return new DataLoader(
    (questions: readonly Question[]) => work.cache.eachPerVersion(questions, keyOf, answerByPass),
    {
      cacheKeyFn: keyOf,
    },
  );
}

/** Counts the whole network's followups inside a scope that have some features. */
export const networkCountsLoader = (work: RequestWork) =>
  loaderOf(work, {
    passKey: ({ scope }: { scope: Scope; features: Conjunction }) => `network:${scopeKey(scope)}`,
    ownKey: ({ features }) => features.join(),
    async answer(alike) {
      const rows = alike.map(({ features }) => features);
      const counts = await work.scheduler.inWorker('countInNetwork', work.network, alike[0].scope, rows);
      return counts.map((count) => ({ count }));
    },
  });

type InWindow<Set> = Set & { scope: Scope; window: Micros };

const setKey = ({ user, features }: TestedSet) => `${user}:${features.join()}`;

/**
 * Above this many influencers, one chance test pass over all users is as quick as separate tests, with equal results.
 */
export const MOST_TESTED_APART = 50;

export const timingLoader = (work: RequestWork) =>
  loaderOf(work, {
    passKey: ({ scope, window }: InWindow<TestedSet>) => `timing:${scopeKey(scope)}:${window}`,
    ownKey: setKey,
    async answer(alike) {
      const [{ scope, window }] = alike;
      if (alike.length > MOST_TESTED_APART && alike.every(({ features }) => features.length === 0)) {
        const tests = await everyonesTests(work, scope, window);
        return alike.map(({ user }) => testOfUser(tests, user));
      }
      const sets = alike.map(({ user, features }) => ({ user, features }));
      return work.scheduler.inWorker('testSets', work.network, scope, window, sets);
    },
  });

export const creditLoader = (work: RequestWork) =>
  loaderOf(work, {
    passKey: ({ scope, window }: InWindow<WeighedSet>) => `credit:${scopeKey(scope)}:${window}`,
    ownKey: setKey,
    answer(alike) {
      const sets = alike.map(({ user, features, weights }) => ({ user, features, weights }));
      return work.scheduler.inWorker('creditOfSets', work.network, alike[0].scope, alike[0].window, sets);
    },
  });

export const crowdLoader = (work: RequestWork) =>
  loaderOf(work, {
    passKey: () => 'crowd',
    ownKey: (user: number) => String(user),
    answer: async (users) =>
      (await work.scheduler.inWorker('haveSameCrowd', work.network, users)).map((hasSameCrowd) => ({
        hasSameCrowd,
      })),
  });
