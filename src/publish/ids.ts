import { createHash } from 'node:crypto';

// An entry of a PostgreSQL index holds at most 2,704 bytes, and the key of a followup has three ids.
const MOST_ID_BYTES = 800;
const KEPT_CHARACTERS = 200;
const LIKE_A_STAND_IN = /~[\da-f]{32}$/;

const digestOf = (value: unknown) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** PostgreSQL's text cannot hold NUL. */
export const withoutNul = (text: string): string => text.replaceAll('\0', '\uFFFD');

const needsStandIn = (id: string) =>
  id.includes('\0') ||
  // An id that looks like a stand-in is replaced too, so that it cannot collide with another id's stand-in.
  (id.length > 32 && (Buffer.byteLength(id) > MOST_ID_BYTES || LIKE_A_STAND_IN.test(id)));

/** Returns the id or, if PostgreSQL cannot index the id, a stand-in made of its beginning and a hash of the whole. */
export const indexableId = (id: string): string =>
  needsStandIn(id)
    ? `${withoutNul(id.slice(0, KEPT_CHARACTERS)).toWellFormed()}~${digestOf(id).slice(0, 32)}`
    : id;

export const exactIdOf = (id: string): string | null => (needsStandIn(id) ? JSON.stringify(id) : null);

/** `repeat` counts the earlier rows of the table with the same features, which RANDOM can give. */
export const explanationIdOf = (
  influencer: string,
  algorithm: string,
  features: string[],
  repeat: number,
): string => digestOf([influencer, algorithm, features, repeat]).slice(0, 20);
