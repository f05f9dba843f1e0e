/** A tail with fewer observations or distinct values than these would fit any curve. */
const MIN_TAIL_SIZE = 10;
const MIN_TAIL_VALUES = 3;
/** A tail steeper than this is a cluster of near-equal values, not a power law. */
const MAX_ALPHA = 20;
/**
 * The fit tries every 256th value as `xMin`, then every 16th, then all. A good early fit lets
 * most later tries stop early.
 */
const STRIDES = [256, 16, 1];

interface PowerLaw {
  alpha: number;
  xMin: number;
}

/**
 * Fits a discrete power law as in Clauset, Shalizi and Newman, "Power-law distributions in empirical data" (2009). It
 * finds the likeliest `alpha` for each `xMin`, and keeps the pair with the least Kolmogorov-Smirnov distance.
 * `values` ascend, and `values[i]` was seen `counts[i]` times.
 */
export function fitPowerLaw(values: number[], counts: number[]): PowerLaw | undefined {
  const tailSizes = new Float64Array(values.length + 1);
  const tailLogs = new Float64Array(values.length + 1);
  for (let at = values.length - 1; at >= 0; at--) {
    tailSizes[at] = tailSizes[at + 1] + counts[at];
    tailLogs[at] = tailLogs[at + 1] + counts[at] * Math.log(values[at]);
  }

  let best: PowerLaw | undefined;
  let least = Infinity;
  const lastFirst = Math.min(
    values.length - MIN_TAIL_VALUES,
    tailSizes.findLastIndex((size) => size >= MIN_TAIL_SIZE),
  );
  for (const stride of STRIDES) {
    for (let first = 0; first <= lastFirst; first += stride) {
      const xMin = values[first];
      const alpha = likeliestAlpha(xMin, tailLogs[first] / tailSizes[first]);
      if (alpha > MAX_ALPHA) continue;
      const distance = ksDistance(values, tailSizes, first, alpha, least);
      if (distance < least) [best, least] = [{ alpha, xMin }, distance];
    }
  }
  return best;
}

/** The log-likelihood is concave in alpha, so bisecting on the sign of its slope finds the maximum. */
function likeliestAlpha(xMin: number, meanLog: number): number {
  const cost = (alpha: number) => Math.log(zeta(alpha, xMin)) + alpha * meanLog;
  const nudge = 1e-5;
  let low = 1 + 2 * nudge;
  let high = MAX_ALPHA + 1;
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (cost(middle - nudge) < cost(middle + nudge)) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** Returns the widest gap between the observed and the fitted distribution, but stops at a gap of `enough`. */
function ksDistance(values: number[], tailSizes: Float64Array, first: number, alpha: number, enough: number) {
  const total = zeta(alpha, values[first]);
  let widest = 0;
  for (const stride of STRIDES) {
    for (let at = first; at < values.length && widest < enough; at += stride) {
      const above = zeta(alpha, values[at] + 1);
      const atOrAbove = above + values[at] ** -alpha;
      widest = Math.max(
        widest,
        Math.abs(atOrAbove / total - tailSizes[at] / tailSizes[first]),
        Math.abs(above / total - tailSizes[at + 1] / tailSizes[first]),
      );
    }
  }
  return widest;
}

/** Returns Hurwitz's zeta, the sum of x^-alpha from `from` on. Euler and Maclaurin's formula gives the later terms. */
function zeta(alpha: number, from: number): number {
  let head = 0;
  let x = from;
  for (; x < 30; x++) head += x ** -alpha;
  const third = (alpha * (alpha + 1) * (alpha + 2)) / (x * x * x);
  const fifth = (third * (alpha + 3) * (alpha + 4)) / (x * x);
  return head + x ** -alpha * (x / (alpha - 1) + 1 / 2 + alpha / (12 * x) - third / 720 + fifth / 30240);
}
