// Credit and cautions, one followup at a time.
import { sum } from './chance';

const FIGURES = ['estimate', 'low', 'high'];
const each = (figure) => Object.fromEntries(FIGURES.map((name) => [name, figure(name)]));

function sharesOf({ strata, habitFactor }) {
  const tables = strata.map(({ N, A, n, x }) => ({ N, x, b: n - x, y: A - x, z: N - A - n + x }));
  const R = sum(tables.map(({ N, x, z }) => (x * z) / N));
  const S = sum(tables.map(({ N, b, y }) => (b * y) / N));
  const V = sum(tables.map(({ N, x, b, y, z }) => ((b + y + 1) * x * z + (x + z + 1) * b * y) / N ** 2));
  const c = 1.645 ** 2 * V * habitFactor;
  if (R === 0) return { estimate: 0, low: 0, high: c === 0 ? 1 : Math.max(0, 1 - S ** 2 / c) };
  const end = (sign) =>
    Math.max(0, 1 - (2 * R * S + c + sign * Math.sqrt(c * (4 * R * S + c))) / (2 * R ** 2));
  return { estimate: Math.max(0, 1 - S / R), low: end(1), high: end(-1) };
}

/** The weight of one direct followup, given the test of its set and what is known about the influencer. */
export function weightOf({ influencer, path }, test, { hasEvidence, isDoubted }) {
  const event = path.at(-1);
  const after = test.strata.flatMap(({ later }) => later);
  return each((figure) => {
    const names = ({ via }) => via === influencer && (figure === 'high' || !isDoubted);
    if (names(event)) return 1;
    if (!after.includes(event)) return 0;
    const share = figure === 'high' || hasEvidence ? sharesOf(test)[figure] : 0;
    const r = after.filter(names).length;
    return Math.max(0, (share * after.length - r) / (after.length - r));
  });
}

export const largestOf = (weights) =>
  each((figure) => Math.max(0, ...weights.map((weight) => weight[figure])));

/** Each item has an event's `weight` and `value`, which is null in a dataset without values. */
export const creditOf = (items, hasValues) => ({
  count: each((figure) => sum(items.map(({ weight }) => weight[figure]))),
  value: hasValues ? each((figure) => sum(items.map(({ weight, value }) => weight[figure] * value))) : null,
});

export function hasSameCrowd(id, { events }, direct) {
  const actionCount = events.filter(({ user }) => user === id).length;
  const fromRegulars = direct.filter(
    ({ follower }) => direct.filter((other) => other.follower === follower).length > actionCount / 2,
  );
  return actionCount >= 10 && direct.length > 0 && fromRegulars.length >= direct.length / 2;
}

export function isNamedByStrangers(id, { follows }, direct, { qValue }) {
  const named = direct.filter(({ path }) => path.at(-1).via === id);
  const byFollowers = named.filter(({ follower, time }) =>
    follows.some(
      (follow) => follow.follower === follower && follow.followee === id && !(follow.since > time),
    ),
  );
  return named.length >= 10 && byFollowers.length < named.length / 2 && qValue > 0.05;
}
