// The negative binomial distribution describes a count whose rate is itself uncertain. Here it is given by its mean
// and its dispersion: the variance is `mean + dispersion × mean²`.

/** Returns the logarithm of the gamma function, by Stirling's series. */
function logGamma(x: number): number {
  let product = 1;
  for (; x < 8; x++) product *= x;
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

export function logProbability(count: number, mean: number, dispersion: number): number {
  const size = 1 / dispersion;
  const ways = logGamma(count + size) - logGamma(size) - logGamma(count + 1);
  return ways - size * Math.log1p(mean / size) + (count > 0 ? count * Math.log(mean / (mean + size)) : 0);
}

// Above this mean, adding up single probabilities would be slow, and the probability of zero could underflow.
const LARGEST_EXACT_MEAN = 500;

/** Returns the 5th and the 95th percentile, between which nine counts in ten lie. */
export function centralRange(mean: number, dispersion: number): { low: number; high: number } {
  if (mean > LARGEST_EXACT_MEAN) {
    // A large count is nearly gamma-distributed, so its cube root is nearly normal (Wilson and Hilferty, 1931).
    const variance = (dispersion + 1 / mean) / 9;
    const at = (z: number) => Math.round(mean * Math.max(0, 1 - variance + z * Math.sqrt(variance)) ** 3);
    return { low: at(-1.645), high: at(1.645) };
  }
  const size = 1 / dispersion;
  let [count, low] = [0, 0];
  let probability = Math.exp(-size * Math.log1p(mean / size));
  for (let below = probability; below < 0.95; below += probability) {
    if (below < 0.05) low++;
    probability *= ((count + size) / (count + 1)) * (mean / (mean + size));
    count++;
  }
  return { low, high: count };
}
