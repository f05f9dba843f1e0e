import DataLoader from 'dataloader';
import { type Scope, scopeKey } from '../../cascades/scope';
import type { Micros } from '../../model/tables';
import type { TimingCounts } from '../../statistics/chance-test';
import { testOfUser } from '../../statistics/test-everyone';
import type { TestedSet } from '../../statistics/test-sets';
import type { RequestWork } from '../work/request-work';
import { answerInGroups } from './answer-in-groups';
import { everyonesTests } from './everyone';

interface TimingQuestion extends TestedSet {
  scope: Scope;
  window: Micros;
}

// For more influencers than this, testing everyone is as quick. Both ways give the same digits.
const MOST_TESTED_APART = 50;

const passKey = ({ scope, window }: TimingQuestion) => `${scopeKey(scope)}:${window}`;
const questionKey = (question: TimingQuestion) =>
  `timing:${passKey(question)}:${question.user}:${question.features.join()}`;

/** Counts for the chance test, with one pass for each scope and window. */
export function timingLoader(work: RequestWork) {
  async function countAlike(questions: TimingQuestion[]): Promise<TimingCounts[]> {
    const [{ scope, window }] = questions;
    if (questions.length > MOST_TESTED_APART && questions.every(({ features }) => features.length === 0)) {
      const tests = await everyonesTests(work, scope, window);
      return questions.map(({ user }) => testOfUser(tests, user));
    }
    const sets = questions.map(({ user, features }) => ({ user, features }));
    return work.scheduler.inWorker('testSets', work.network, scope, window, sets);
  }
  return new DataLoader(
    (questions: readonly TimingQuestion[]) =>
      work.cache.rememberEach(questions, questionKey, (missing) =>
        answerInGroups(missing, passKey, countAlike),
      ),
    { cacheKeyFn: questionKey },
  );
}
