import { expectedOf, type Forecast, forecastOf, type ForecastSums } from '../campaign/forecast';
import { endOfHistory, type ForecastQuestion } from '../campaign/history';
import { type Scope, scopeKey } from '../cascades/scope';
import { checkRange } from '../model/errors';
import type { Micros } from '../model/tables';
import type { SortKey } from './candidate-order';
import { asCredit, evidenceIn } from './credit';
import type { FollowupSet } from './followup-set';
import { everyonesTests } from './loaders/everyone';
import { periodOf } from './totals';
import type { RequestWork } from './work/request-work';

export const MOST_FORECAST_ACTIONS = 100_000;

/** Forecasts everyone inside a scope, as of its `until` or else of the moment after the last event. */
export function everyonesForecast(work: RequestWork, given: Scope, window: Micros) {
  return work.cache.perVersionPinned(`forecast:${scopeKey({ ...given, maxHops: 1 })}:${window}`, async () => {
    const until = given.until < Infinity ? given.until : ((await periodOf(work)).last ?? 0) + 1;
    const question: ForecastQuestion = { scope: { ...given, until }, window };
    const tested = { ...given, until: endOfHistory(question) };
    const [tests, evidence] = await Promise.all([
      everyonesTests(work, tested, window),
      evidenceIn(work, tested, window, tested.until),
    ]);
    const { network } = work.snapshot;
    return {
      question,
      all: await work.scheduler.inWorker('forecastEveryone', network, question, { tests, evidence }),
    };
  });
}

/** Says whether any action inside the scope is old enough for its window to have closed. A forecast needs one. */
export async function hasHistory(work: RequestWork, scope: Scope, window: Micros): Promise<boolean> {
  return (await everyonesForecast(work, scope, window)).all.postCount.some((count) => count > 0);
}

export const asForecast = (work: RequestWork, sums: ForecastSums): Forecast => ({
  ...sums,
  credit: asCredit(work, sums.credit),
});

export async function forecastFor(
  { view, origin, scope, window }: FollowupSet,
  actionCount: number,
): Promise<Forecast> {
  checkRange('actionCount', actionCount, 1, MOST_FORECAST_ACTIONS);
  const { all } = await everyonesForecast(view, scope, window);
  return asForecast(view, forecastOf(all, origin.members[0], actionCount));
}

/** Orders people by forecast credit, as a campaign plan does. Ties, as at zero credit, go by forecast followups. */
export async function forecastOrder(work: RequestWork, scope: Scope, window: Micros): Promise<SortKey[]> {
  const { all } = await everyonesForecast(work, scope, window);
  const basis = work.snapshot.settings.hasValues ? 'VALUE' : 'CREDIT';
  const values = new Float64Array(all.rate.length);
  all.users.forEach((user, place) => {
    if (all.creditShare.estimate[place] > 0) values[user] = expectedOf(all, user, basis);
  });
  return [{ values }, { values: all.rate }];
}
