import { badInput } from '../model/errors';
import type { Progress } from '../model/progress';
import { type GeneratedCounts, writeGeneratedFolder } from './folder';
import { DEMO, flixsterSized } from './movies/models';
import { movies, withValues } from './movies/movies';
import { Random } from './random';
import { shopNetwork, simulateShop } from './shop/shop';
import { tweets } from './tweets';

export const SHAPES = ['movies', 'tweets', 'shop'] as const;
export type Shape = (typeof SHAPES)[number];

const MIN_SCALE = 0.001;
const MAX_SCALE = 10;
const MAX_SEED = 2 ** 32 - 1;
const DEMO_SEED = 0;

export interface GenerateOptions {
  shape: Shape;
  /**
   * The scale multiplies the dataset's size. At 1, the movies and the tweets are as large as the real datasets in the
   * study by Bevilacqua and others.
   */
  scale: number;
  seed: number;
  /**
   * If true, the log of the movies dataset gets a `value` column of amounts paid. The shop's log always has that
   * column.
   */
  values?: boolean;
}

function drawNetwork({ shape, scale, seed, values }: GenerateOptions, onShare: (share: number) => void) {
  if (shape === 'shop') return shopNetwork(simulateShop(seed, scale));
  if (shape === 'tweets') return tweets(scale, new Random(seed));
  const network = movies(flixsterSized(scale), new Random(seed), onShare);
  // The amounts paid come from a separate random generator, so adding them changes nothing else in the dataset.
  return values ? withValues(network, new Random(~seed)) : network;
}

/** Writes a dataset into the new or empty folder `out`. */
export async function generate(
  out: string,
  options: GenerateOptions,
  progress?: Progress,
): Promise<GeneratedCounts> {
  const { shape, scale, seed, values } = options;
  if (!(scale >= MIN_SCALE && scale <= MAX_SCALE))
    throw badInput(`The scale must be from ${MIN_SCALE} to ${MAX_SCALE}, not ${scale}.`);
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED)
    throw badInput(`The seed must be a whole number from 0 to ${MAX_SEED}, not ${seed}.`);
  if (values && shape === 'tweets') throw badInput('Tweets have no values. Use the shape movies or shop.');
  return writeGeneratedFolder(out, (onShare) => drawNetwork(options, onShare), progress);
}

/**
 * Writes the demo, which is the same every time: a small film club with critics who really influence a known
 * audience, and one member who only watches early.
 */
export function generateDemo(out: string): Promise<GeneratedCounts> {
  return writeGeneratedFolder(out, () => movies(DEMO, new Random(DEMO_SEED)));
}
