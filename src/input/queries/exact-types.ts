import type { DuckDBType } from '@duckdb/node-api';
import { bareName, rolesOf } from '../columns/usual-names';
import { kindOfType } from './duckdb-spool';
import { sqlName } from './sql-text';

const ID_NAMES = new Set(
  [...rolesOf('log'), ...rolesOf('follows', true)]
    .filter(({ name }) => name !== 'time' && name !== 'since')
    .flatMap(({ name, tiers }) => [name, ...tiers.flat()]),
);

/** Tells whether a column's name suggests an id. Ids must stay text, or DuckDB would treat `007` and `7` as equal. */
export const namesId = (name: string): boolean =>
  ID_NAMES.has(bareName(name)) || /(^|[^a-z])ids?([^a-z]|$)/i.test(name) || /[a-z]I[dD]s?$/.test(name);

const PLAIN_NUMBER = /^(?!-0(?:\.0+)?$)-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/**
 * Chooses the SQL type for a column of text. It chooses a number type only if no value would be rounded and no two
 * values would become equal.
 */
export class ExactTypeSurvey {
  private isText: boolean;
  private wholeDigits = 0;
  private fewestDecimals = Infinity;
  private mostDecimals = 0;
  private hasPadding = false;
  private hasPointZero = false;

  constructor(
    name: string,
    private readonly allowsPoint: boolean,
  ) {
    this.isText = namesId(name);
  }

  add(text: string): void {
    if (this.isText) return;
    const point = text.indexOf('.');
    this.isText = !PLAIN_NUMBER.test(text) || (point >= 0 && !this.allowsPoint);
    const decimals = point < 0 ? 0 : text.length - point - 1;
    this.wholeDigits = Math.max(
      this.wholeDigits,
      (point < 0 ? text.length : point) - Number(text[0] === '-'),
    );
    this.fewestDecimals = Math.min(this.fewestDecimals, decimals);
    this.mostDecimals = Math.max(this.mostDecimals, decimals);
    if (decimals > 0 && text.endsWith('0')) this[decimals === 1 ? 'hasPointZero' : 'hasPadding'] = true;
  }

  get type(): string {
    const { wholeDigits, fewestDecimals, mostDecimals } = this;
    if (this.isText || wholeDigits === 0 || wholeDigits + mostDecimals > 38) return 'VARCHAR';
    if (mostDecimals === 0) return wholeDigits <= 18 ? 'BIGINT' : 'HUGEINT';
    if (fewestDecimals === mostDecimals) return `DECIMAL(38, ${mostDecimals})`;
    const mayMergeValues = this.hasPadding || (this.hasPointZero && fewestDecimals === 0);
    return mayMergeValues || wholeDigits + mostDecimals > 15 ? 'VARCHAR' : 'DOUBLE';
  }
}

/** Adjusts the type that DuckDB guessed for a JSON value, so that ids, dates and UUIDs all stay text. */
export function exactJsonType(name: string, guessed: DuckDBType): string {
  const kind = kindOfType(guessed);
  if ('entryNames' in guessed) {
    const fields = guessed.entryNames.map(
      (key, at) => `${sqlName(key)} ${exactJsonType(key, guessed.entryTypes[at])}`,
    );
    return `STRUCT(${fields.join(', ')})`;
  }
  if ('valueType' in guessed) return kind === 'LIST' ? `${exactJsonType(name, guessed.valueType)}[]` : 'JSON';
  return /^(BOOLEAN|U?BIGINT|HUGEINT|DOUBLE|JSON)$/.test(kind) && (kind === 'BOOLEAN' || !namesId(name))
    ? kind
    : 'VARCHAR';
}
