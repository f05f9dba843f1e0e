import { badInput } from '../model/errors';
import type { Progress } from '../model/progress';
import { type GeneratedCounts, writeGeneratedFolder } from './folder';
import { DEMO, flixsterSized } from './movies/models';
import { movies } from './movies/movies';
import { Random } from './random';
import { tweets } from './tweets';

export const SHAPES = ['movies', 'tweets'] as const;
export type Shape = (typeof SHAPES)[number];

const MIN_SCALE = 0.001;
const MAX_SCALE = 10;
const MAX_SEED = 2 ** 32 - 1;
const DEMO_SEED = 0;

/** Writes a dataset into the new or empty folder `out`. Scale 1 is as large as the data of Bevilacqua and others. */
export async function generate(
  out: string,
  { shape, scale, seed }: { shape: Shape; scale: number; seed: number },
  progress?: Progress,
): Promise<GeneratedCounts> {
  if (!(scale >= MIN_SCALE && scale <= MAX_SCALE))
    throw badInput(`The scale must be from ${MIN_SCALE} to ${MAX_SCALE}, not ${scale}.`);
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED)
    throw badInput(`The seed must be a whole number from 0 to ${MAX_SEED}, not ${seed}.`);
  const random = new Random(seed);
  return writeGeneratedFolder(
    out,
    (onShare) => (shape === 'movies' ? movies(flixsterSized(scale), random, onShare) : tweets(scale, random)),
    progress,
  );
}

/**
 * Writes the demo, which is the same every time: a small film club with critics who really influence a known
 * audience, and one member who only watches early.
 */
export function generateDemo(out: string): Promise<GeneratedCounts> {
  return writeGeneratedFolder(out, () => movies(DEMO, new Random(DEMO_SEED)));
}
