import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { didYouMean } from '../model/did-you-mean';
import { ProxiError } from '../model/errors';
import { DEFAULT_SEARCH_BUDGET } from '../model/search-budget';

function number(fallback: number, least: number, most = Number.MAX_SAFE_INTEGER) {
  const error =
    most < Number.MAX_SAFE_INTEGER
      ? `must be a number from ${least} to ${most}`
      : `must be a number, at least ${least}`;
  return z.coerce.number({ error }).min(least, error).max(most, error).default(fallback);
}

const count = (...range: Parameters<typeof number>) =>
  number(...range).refine(Number.isInteger, 'must be a whole number');

const token = z
  .string()
  .regex(/^[!-~]+$/, 'must be printable ASCII without spaces')
  .optional();

const isOrigin = (text: string) => URL.canParse(text) && new URL(text).origin === text;

const isHostName = (text: string) => /^([\w.-]+|\[[\da-f:]+\])$/i.test(text);

const list = (isItem: (text: string) => boolean, items: string) =>
  z
    .string()
    .transform((text) => text.split(',').map((item) => item.trim()))
    .refine((given) => given.every(isItem), `must list ${items}, separated by commas`)
    .default([]);

const variables = z.object({
  PROXI_READ_TOKEN: token,
  PROXI_WRITE_TOKEN: token,
  PROXI_AUTH_PROXY_HOSTS: list(isHostName, 'host names such as proxi.example.com, with no port'),
  PROXI_CORS_ORIGINS: list(isOrigin, 'origins such as https://bi.example.com'),
  PROXI_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .default(process.stderr.isTTY ? 'warn' : 'info'),
  PROXI_MAX_BODY_BYTES: count(8 << 20, 1),
  PROXI_MAX_UPLOAD_MB: count(1024, 1),
  PROXI_MAX_QUERY_TOKENS: count(50_000, 1),
  PROXI_MAX_DEPTH: count(20, 1, 500),
  PROXI_MAX_FIELDS: count(20_000, 1),
  PROXI_MAX_REPEATS: count(100, 1),
  PROXI_MAX_COST: count(1_000_000, 1),
  PROXI_DEADLINE_SECONDS: number(60, 0.001, 86_400),
  PROXI_SEARCH_BUDGET: count(DEFAULT_SEARCH_BUDGET, 1),
  PROXI_WORKERS: count(Math.min(8, Math.max(2, availableParallelism() - 1)), 1, 256),
  PROXI_MAX_QUEUE: count(256, 0),
  PROXI_CACHE_MB: count(32, 1),
  PROXI_MAX_REQUEST_MB: count(1024, 1),
  PROXI_SNAPSHOT: z.enum(['on', 'off'], 'must be on or off').default('on'),
  NEO4J_URI: z
    .string()
    .regex(
      /^(neo4j|bolt)(\+s|\+ssc)?:\/\/[^\s@/]+\/?(\?\S*)?$/,
      'must look like neo4j://host:7687, with no login in it',
    )
    .optional(),
  NEO4J_USERNAME: z.string().default('neo4j'),
  NEO4J_PASSWORD: z.string().default(''),
  NEO4J_DATABASE: z.string().optional(),
});

export const SETTING_NAMES = Object.keys(variables.shape);

// Lists every environment variable that Proxi knows. The last four are validated by the code that runs the local Neo4j.
const KNOWN = [
  ...SETTING_NAMES,
  'PROXI_CACHE',
  'PROXI_NEO4J_PORT',
  'PROXI_NEO4J_HEAP',
  'PROXI_NEO4J_PAGECACHE',
];

/** Settings are keyed by the name of their environment variable, which is also how error messages name them. */
export type RuntimeSettings = z.infer<typeof variables>;

/**
 * Reads the settings, and treats an empty variable as unset. An error never repeats a value, because it may be a
 * secret.
 */
export function readSettings(environment: NodeJS.ProcessEnv): RuntimeSettings {
  const parsed = variables.safeParse(
    Object.fromEntries(Object.entries(environment).filter(([, value]) => value)),
  );
  if (parsed.success) return parsed.data;
  throw new ProxiError(
    'SETUP',
    parsed.error.issues.map(({ path, message }) => `${path.join()} ${message}.`).join('\n'),
  );
}

/**
 * Warns of variables that look like misspelt settings, since a mistyped PROXI_READ_TOKEN would leave the server open.
 */
export const warningsAboutSettings = (environment: NodeJS.ProcessEnv): string[] =>
  Object.keys(environment)
    .filter((name) => name.startsWith('PROXI_') && !KNOWN.includes(name) && didYouMean(name, KNOWN) !== '')
    .map((name) => `${name} is not a setting.${didYouMean(name, KNOWN)}`);
