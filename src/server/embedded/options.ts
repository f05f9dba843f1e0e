import { resolve } from 'node:path';
import { z } from 'zod';
import { didYouMean } from '../../model/did-you-mean';
import { ProxiError } from '../../model/errors';
import { readSettings, type RuntimeSettings, SETTING_NAMES } from '../../runtime/settings';
import type { ProxiOptions } from './types';

const path = z.string('must be a path').min(1, 'must be a path');
const flag = z.boolean('must be true or false').optional();

const shape = {
  folder: path.optional(),
  store: z.enum(['neo4j', 'memory'], 'must be "neo4j" or "memory"').optional(),
  // The path is made absolute now, because the application may change its working directory later.
  home: path.default('.proxi').transform((home) => resolve(home)),
  replace: flag,
  skipBadRows: flag,
  settings: z
    .record(
      z.string(),
      z.union([z.string(), z.number()], 'must be text or a number').optional(),
      'must be an object',
    )
    .default({}),
  basePath: path
    .regex(/^\/[^?#]*$/, 'must be a path such as /proxi')
    .transform((basePath) => basePath.replace(/\/$/, ''))
    .optional(),
  log: z
    .custom<NonNullable<ProxiOptions['log']>>(
      (log) => typeof (log as ProxiOptions['log'])?.write === 'function',
      'must have a write method, as process.stderr does',
    )
    .optional(),
};

const refusal = (message: string) => new ProxiError('SETUP', `openProxi: ${message}`);

/**
 * Validates the options at run time, because in plain JavaScript a mistyped option would silently serve the
 * demo.
 */
export function checkProxiOptions(given: ProxiOptions) {
  const parsed = z.object(shape, 'must be an object, such as { folder: "./my-data" }').safeParse(given);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw refusal(`${path.join('.') || 'the options'} ${message}.`);
  }
  const names = Object.keys(shape);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown) throw refusal(`${unknown} is not an option.${didYouMean(unknown, names)}`);
  return { ...parsed.data, settings: settingsWith(parsed.data.settings) };
}

function settingsWith(given: Record<string, string | number | undefined>): RuntimeSettings {
  const environment = { ...process.env };
  for (const [name, value] of Object.entries(given)) {
    if (!SETTING_NAMES.includes(name))
      throw refusal(`${name} cannot be given in settings.${didYouMean(name, SETTING_NAMES)}`);
    if (value !== undefined) environment[name] = String(value);
  }
  return readSettings(environment);
}
