import { createHash } from 'node:crypto';

// Longer ids are shortened, because an entry of a PostgreSQL index holds at most 2,704 bytes and a key may consist of
// three ids.
const MOST_ID_BYTES = 800;
const KEPT_CHARACTERS = 200;
const LIKE_A_STAND_IN = /~[\da-f]{32}$/;

const digestOf = (value: unknown) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** PostgreSQL's text cannot hold NUL. */
export const withoutNul = (text: string): string => text.replaceAll('\0', '\uFFFD');

const needsStandIn = (id: string) =>
  id.includes('\0') ||
  // A long id is replaced by "prefix~hash". A real id of that form is replaced too, so that two ids never collide.
  (id.length > 32 && (Buffer.byteLength(id) > MOST_ID_BYTES || LIKE_A_STAND_IN.test(id)));

/** Returns the id or, if PostgreSQL cannot index the id, a stand-in made of its beginning and a hash of the whole. */
export const indexableId = (id: string): string =>
  needsStandIn(id)
    ? `${withoutNul(id.slice(0, KEPT_CHARACTERS)).toWellFormed()}~${digestOf(id).slice(0, 32)}`
    : id;

export const exactIdOf = (id: string): string | null => (needsStandIn(id) ? JSON.stringify(id) : null);

/**
 * Derives a stable id for a row of an explanation table. The RANDOM algorithm can pick the same features twice, so
 * `repeat`, the number of earlier rows with the same features, keeps the ids distinct.
 */
export const explanationIdOf = (
  influencer: string,
  algorithm: string,
  features: string[],
  repeat: number,
): string => digestOf([influencer, algorithm, features, repeat]).slice(0, 20);
