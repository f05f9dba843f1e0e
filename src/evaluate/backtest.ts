import type { DatasetView } from '../analysis/dataset-view';
import { everyonesForecast } from '../analysis/forecast';
import { forecastOf } from '../campaign/forecast';
import { History } from '../campaign/history';
import { periodOfEvents } from '../cascades/activity';
import { EVERYTHING } from '../cascades/scope';
import { formatDuration } from '../model/durations';
import type { Estimate } from '../model/estimates';
import { formatTime } from '../model/iso-time';
import { percent, ratio, sum, withCommas } from '../model/numbers';
import type { Micros } from '../model/tables';
import { inColumns } from '../model/text-columns';
import { centralRange } from '../statistics/negative-binomial';
import { timeOfShare } from './split';

// A back-test forecasts from an earlier date, and compares that with what came afterwards.

const [CUT_SHARE, END_SHARE] = [0.75, 0.9];
const MOST_PEOPLE = 500;

export interface ForecastScore {
  method: 'FORECAST' | 'PAST_AVERAGE';
  promisedCount: number;
  /** This share of the people got a number of followups that lay inside the range forecast for them. */
  insideShare: number;
  /** The Poisson deviance scores the estimates, and the interval score the ranges. Lower is better in both. */
  deviance: number;
  intervalScore: number;
}

export interface Backtest {
  from: Micros;
  windowSeconds: number;
  personCount: number;
  followupCount: number;
  scores: ForecastScore[];
}

/** A range is charged its width, and 20 times the distance by which it misses (Gneiting and Raftery, 2007). */
function score(method: ForecastScore['method'], outcomes: number[], forecasts: Estimate[]): ForecastScore {
  const total = (term: (came: number, forecast: Estimate) => number) =>
    sum(outcomes.map((came, at) => term(came, forecasts[at])));
  return {
    method,
    promisedCount: total((_, { estimate }) => estimate),
    insideShare: ratio(
      total((came, { low, high }) => +(low <= came && came <= high)),
      outcomes.length,
    ),
    deviance: total((came, { estimate }) => {
      const mean = Math.max(estimate, 0.001);
      return 2 * ((came > 0 ? came * Math.log(came / mean) : 0) - came + mean);
    }),
    intervalScore: total((came, { low, high }) => high - low + 20 * Math.max(0, low - came, came - high)),
  };
}

// A dispersion this small gives the Poisson distribution.
const NO_DISPERSION = 1e-9;

/**
 * Scores the forecast on the users with the most earlier followups who also acted later.
 * Returns null if there are none.
 */
export async function backtestForecast(view: DatasetView, window: Micros): Promise<Backtest | null> {
  const { snapshot } = view;
  const { network } = snapshot;
  const { last } = periodOfEvents(network.projection);
  if (last === null) return null;
  const from = timeOfShare(snapshot, CUT_SHARE);
  const end = Math.min(timeOfShare(snapshot, END_SHARE) + window, last);
  const [earlier, later] = [{ until: from }, { from, until: end }].map((period) =>
    new History(network, { scope: { ...EVERYTHING, ...period }, window }).recordOf('always'),
  );
  const known = snapshot.user.order.filter((user) => earlier.followups[user] > 0 && later.posts[user] > 0);
  const users = [...known].sort((a, b) => earlier.followups[b] - earlier.followups[a]).slice(0, MOST_PEOPLE);
  if (users.length === 0) return null;

  const { all } = await everyonesForecast(view, { ...EVERYTHING, until: from }, window);
  const outcomes = users.map((user) => later.followups[user]);
  const forecasts = users.map((user) => forecastOf(all, user, later.posts[user]).directCount);
  const averages = users.map((user) => {
    const estimate = (later.posts[user] * earlier.followups[user]) / earlier.posts[user];
    return { estimate, ...centralRange(estimate, NO_DISPERSION) };
  });
  return {
    from,
    windowSeconds: window / 1e6,
    personCount: users.length,
    followupCount: sum(outcomes),
    scores: [score('FORECAST', outcomes, forecasts), score('PAST_AVERAGE', outcomes, averages)],
  };
}

export function describeBacktest(backtest: Backtest | null): string[] {
  if (!backtest)
    return [
      'No back-test of the forecast: nobody who had followups early on acted again in time to be scored.',
    ];
  const { from, windowSeconds, personCount, followupCount, scores } = backtest;
  const rows = scores.map(({ method, promisedCount, insideShare, deviance, intervalScore }) => [
    method === 'FORECAST' ? 'Forecast' : 'Past average',
    withCommas(Math.round(promisedCount)),
    percent(insideShare),
    ...[deviance, intervalScore].map((figure) => withCommas(Math.round(figure))),
  ]);
  return [
    `Forecast as of ${formatTime(from)} for the later actions of ${withCommas(personCount)} of the busiest people`,
    `Direct followups that came within ${formatDuration(windowSeconds)}: ${withCommas(followupCount)}. Lower scores are better.`,
    ...inColumns([['Method', 'Promised', 'Inside the range', 'Deviance', 'Interval score'], ...rows], 1),
  ];
}
