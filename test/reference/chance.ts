// The chance test, one stratum and one person at a time.

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** The area under the bell curve beyond z, by Simpson's rule. */
export function areaBeyond(z) {
  if (z < 0) return 1 - areaBeyond(-z);
  const { exp, sqrt, PI } = Math;
  const steps = 2000;
  const width = 10 / (1 + z / 3) / steps;
  let area = 0;
  for (let at = 0; at <= steps; at++)
    area += (at % steps === 0 ? 1 : at % 2 ? 4 : 2) * exp(-((z + at * width) ** 2) / 2);
  return (area * width) / 3 / sqrt(2 * PI);
}

/** `chosen` picks the influencer's events, and `counted` the followers who count beside them. */
export function chanceOf({ events, follows }, influencer, windowSeconds, chosen, counted) {
  const window = windowSeconds * 1000;
  const theirs = follows.filter(({ followee }) => followee === influencer);
  const strata = events
    .filter((own) => own.user === influencer && chosen(own))
    .map(({ action, time: t }) => {
      const isFollower = ({ user }) =>
        theirs.some(({ follower, since }) => follower === user && (since ?? -Infinity) <= t - window);
      const near = events.filter(
        (other) =>
          other.action === action &&
          other.time !== t &&
          Math.abs(other.time - t) <= window &&
          (!isFollower(other) || counted(other.user)),
      );
      const following = near.filter(isFollower);
      const after = (some) => some.filter(({ time }) => time > t);
      const [N, A, n, x] = [near, after(near), following, after(following)].map(({ length }) => length);
      const leads = following.map(({ user, time }) => ({
        user,
        lead: time > t ? (N - A - n + x) / N : -(A - x) / N,
      }));
      return { N, A, n, x, leads, later: after(following) };
    })
    .filter(({ N }) => N > 0);
  const afterCount = sum(strata.map(({ x }) => x));
  const expectedCount = sum(strata.map(({ N, A, n }) => (n * A) / N));
  const variance = sum(
    strata.map(({ N, A, n }) => (N === 1 ? 0 : (n * (N - n) * A * (N - A)) / (N * N * (N - 1)))),
  );
  const surplus = afterCount - expectedCount;
  const habitFactor = habitOf(strata.flatMap(({ leads }) => leads));
  return {
    strata,
    windowSeconds,
    afterCount,
    beforeCount: sum(strata.map(({ n, x }) => n - x)),
    expectedCount,
    surplus,
    habitFactor,
    pValue: variance < 3 - 1e-9 ? null : areaBeyond((surplus - 0.5) / Math.sqrt(variance * habitFactor)),
  };
}

function habitOf(leads) {
  const single = sum(leads.map(({ lead }) => lead ** 2));
  const totalOf = (id) => sum(leads.filter(({ user }) => user === id).map(({ lead }) => lead));
  const together = sum([...new Set(leads.map(({ user }) => user))].map((id) => totalOf(id) ** 2));
  return single === 0 ? 1 : Math.max(1, together / single);
}

/** The smallest false discovery rate at which Benjamini and Hochberg's procedure accepts `p` among `all`. */
export const qValueOf = (p, all) =>
  Math.min(
    ...all
      .filter((cutoff) => cutoff >= p)
      .map((cutoff) => (cutoff * all.length) / all.filter((other) => other <= cutoff).length),
  );

export function verdictOf({ directCount, recordedCount }, qValue) {
  if (directCount > 0 && recordedCount >= directCount / 2) return 'RECORDED';
  if (qValue === null) return 'TOO_LITTLE_DATA';
  return qValue <= 0.05 ? 'BEYOND_CHANCE' : 'WITHIN_CHANCE';
}
