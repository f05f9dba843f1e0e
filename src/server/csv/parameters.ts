import { didYouMean } from '../../model/did-you-mean';
import { nameAmong } from '../../model/enum-names';
import { badInput, checkRange, type ErrorCode, ProxiError } from '../../model/errors';
import { parseIsoBound } from '../../model/iso-time';
import type { Micros } from '../../model/tables';
import { parseNumber } from '../../model/values';

/** Parses a feed's query string, and names the parameter in every error. */
export class FeedParameters {
  constructor(
    private readonly given: URLSearchParams,
    known: string[],
  ) {
    for (const name of given.keys()) {
      if (known.includes(name)) continue;
      throw badInput(
        `Unknown parameter ${JSON.stringify(name)}.${didYouMean(name, known)} This feed takes ${known.join(', ')}.`,
      );
    }
  }

  /** Returns all values of a repeatable parameter, or undefined if it is absent. `check` throws for a bad value. */
  async list(name: string, check: (value: string) => unknown): Promise<string[] | undefined> {
    const values = this.given.getAll(name);
    try {
      for (const value of values) await check(value);
    } catch (error) {
      throw withParameterName(name, error);
    }
    return values.length > 0 ? values : undefined;
  }

  /** Returns all values of a repeatable parameter as `read` converts them, or undefined if it is absent. */
  async each<Value>(
    name: string,
    read: (text: string) => Value | Promise<Value>,
  ): Promise<Value[] | undefined> {
    const values: Value[] = [];
    await this.list(name, async (text) => values.push(await read(text)));
    return values.length > 0 ? values : undefined;
  }

  /** Returns the one of `names` that the parameter gives, in upper or lower case. */
  choice<Name extends string>(name: string, names: readonly Name[]): Name | undefined {
    return this.one(name, chooserOf(names));
  }

  one<Value>(name: string, read: (text: string) => Value): Value | undefined {
    const values = this.given.getAll(name);
    if (values.length > 1) throw badInput(`The parameter "${name}" may be given only once.`);
    return values.length > 0 ? this.about(name, () => read(values[0])) : undefined;
  }

  flag(name: string): boolean {
    const parse = (text: string) => (/^(true|false)$/i.test(text) ? /true/i.test(text) : null);
    return this.parsed(name, parse, 'true or false') ?? false;
  }

  number(name: string): number | undefined {
    return this.parsed(name, parseNumber, 'a number');
  }

  integer(name: string, least: number, most = 2 ** 31 - 1): number | undefined {
    const value = this.number(name);
    return value === undefined ? undefined : checkRange(name, value, least, most);
  }

  time(name: string): Micros | undefined {
    return this.parsed(name, parseIsoBound, 'an ISO 8601 time such as 2024-03-01 (write a + as %2B)');
  }

  /** Parses a parameter that may be given once. `expected` describes a valid value for the error message. */
  parsed<Value>(
    name: string,
    parse: (text: string) => Value | null | undefined,
    expected: string,
  ): Value | undefined {
    return this.one(name, (text) => {
      const value = parse(text);
      if (value === null || value === undefined)
        throw badInput(`${JSON.stringify(text)} is not ${expected}.`);
      return value;
    });
  }

  private about<Value>(name: string, read: () => Value): Value {
    try {
      return read();
    } catch (error) {
      throw withParameterName(name, error);
    }
  }
}

export const chooserOf =
  <Name extends string>(names: readonly Name[]) =>
  (text: string): Name => {
    const name = nameAmong(names)(text);
    if (name === undefined) throw badInput(`${JSON.stringify(text)} is not one of ${names.join(', ')}.`);
    return name;
  };

const INPUT_ERROR_CODES: ErrorCode[] = [
  'BAD_USER_INPUT',
  'UNKNOWN_ID',
  'UNKNOWN_FEATURE',
  'UNKNOWN_ATTRIBUTE',
];

const withParameterName = (name: string, error: unknown) =>
  error instanceof ProxiError && INPUT_ERROR_CODES.includes(error.code)
    ? new ProxiError(error.code, `Bad parameter "${name}": ${error.message}`)
    : error;
