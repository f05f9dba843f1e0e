import iconv from 'iconv-lite';
import { Info } from 'luxon';
import { z } from 'zod';
import { type AttributeSetting, KIND_NAMES } from '../model/attribute-setting';
import { didYouMean } from '../model/did-you-mean';
import { parseIsoTime } from '../model/iso-time';
import { attributeName } from '../model/values';
import { withCodeInCapitals } from './money/currencies';

function strict<Shape extends z.ZodRawShape>(shape: Shape) {
  const describe = (key: string) => `Unknown key "${key}".${didYouMean(key, Object.keys(shape))}`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.map(describe).join(' ') : undefined),
  });
}

const attributeFields = strict({
  kind: z.enum(KIND_NAMES).optional(),
  ranges: z.int().min(1).max(100).optional(),
  cuts: z.array(z.union([z.number(), z.string()], 'A cut is a number or an ISO date.')).optional(),
});

function toAttributeSetting(
  { cuts: given, ...setting }: z.infer<typeof attributeFields>,
  context: z.RefinementCtx,
): AttributeSetting {
  const refuse = (message: string) => {
    context.addIssue(message);
    return z.NEVER;
  };
  const { kind, ranges } = setting;
  if ((kind === 'category' || kind === 'ignore') && (ranges !== undefined || given?.length)) {
    return refuse(`The kind "${kind}" takes no "ranges" or "cuts".`);
  }
  if (!given) return setting;
  if (ranges !== undefined) return refuse('Give "ranges" or "cuts", not both.');
  const dated = given.some((cut) => typeof cut === 'string');
  const cuts: number[] = [];
  for (const cut of given) {
    const value = typeof cut === 'string' ? parseIsoTime(cut) : dated ? null : cut;
    if (value === null) return refuse('The cuts must be all numbers or all ISO dates.');
    if (value <= (cuts.at(-1) ?? -Infinity)) return refuse('The cuts must ascend.');
    cuts.push(value);
  }
  if (cuts.length > 0 && kind !== undefined && dated !== (kind === 'date')) {
    return refuse(`The kind "${kind}" takes ${dated ? 'numbers' : 'ISO dates'} as cuts.`);
  }
  return dated ? { kind: 'date', cuts } : { ...setting, cuts };
}

const attributeSetting = z
  .preprocess((given) => (typeof given === 'string' ? { kind: given } : given), attributeFields)
  .transform(toAttributeSetting);

const attributes = z.record(z.string(), attributeSetting).transform((given, context) => {
  const byId: Record<string, AttributeSetting> = {};
  for (const [key, setting] of Object.entries(given)) {
    const parts = /^(user|action)\.(.+)$/s.exec(attributeName(key));
    const id = parts && `${parts[1]}.${parts[2].trim()}`;
    if (id === null) context.addIssue(`"${key}" must start with "user." or "action.".`);
    else if (id in byId) context.addIssue(`"${id}" is given twice.`);
    else byId[id] = setting;
  }
  return byId;
});

/** These settings say how to read a file. Each may be given for all files, or for one table under `files`. */
const reading = {
  delimiter: z
    .string()
    .regex(/^[^"\r\n]{1,4}$/, 'A delimiter is 1 to 4 characters, with no quote or line break.')
    .optional(),
  encoding: z
    .string()
    .refine((name) => iconv.encodingExists(name), 'Unknown encoding. Try "utf-8" or "windows-1252".')
    .optional(),
  quotes: z.enum(['doubled', 'backslash', 'none']).optional(),
  listSeparator: z.string().optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['DMY', 'MDY', 'YMD']).optional(),
  timeZone: z
    .string()
    .refine((name) => !/^(local|system|default)$/i.test(name) && Info.normalizeZone(name).isValid, {
      error: 'Unknown time zone. Give one such as "Europe/Paris" or "UTC+2".',
    })
    .optional(),
  timeFormat: z
    .string()
    .regex(
      /^((milli|micro|nano)?seconds|spreadsheet|.*yy.*)$/,
      'Give "seconds", "milliseconds", "microseconds", "nanoseconds", "spreadsheet" or a pattern such as "dd.MM.yyyy HH:mm".',
    )
    .optional(),
};

/** A JSON string cannot span lines, so a query may also be given as a list of lines. */
const queryText = z
  .union([z.string(), z.array(z.string())], 'Give the query as a text, or as a list of its lines.')
  .transform((lines) => [lines].flat().join('\n'))
  .refine((query) => query.trim() !== '', 'The query is empty.');

function fileSetting<Columns extends z.ZodRawShape>(columns: Columns) {
  const fields = strict({
    file: z
      .union(
        [z.string().min(1), z.array(z.string().min(1))],
        'Give a file, a folder, a pattern or a list of them.',
      )
      .nullish(),
    query: queryText.optional(),
    from: z
      .string()
      .regex(/^[A-Za-z_]\w*$/, 'Give the name of an environment variable that holds the URL, not the URL.')
      .optional(),
    /** With this setting, the user accepts that PostgreSQL's row-level security may hide rows from the query. */
    rowSecurity: z.boolean().optional(),
    sheet: z.string().optional(),
    header: z.array(z.string()).min(1).optional(),
    columns: strict(columns).optional(),
    ignore: z.array(z.string()).optional(),
    ...reading,
  }).refine(({ from, query }) => from === undefined || query !== undefined, '"from" needs a "query".');
  const isFile = (given: unknown) => typeof given === 'string' || Array.isArray(given);
  return z.preprocess((given) => (isFile(given) ? { file: given } : given), fields).optional();
}

const column = z.string().min(1).optional();
/** A null says that the file has no such column, whatever its header suggests. */
const optionalColumn = column.nullable();
const columnOrList = z
  .union([z.string().min(1), z.array(z.string().min(1)).min(1)], 'Give a column or a list of columns.')
  .optional();

export const settingsSchema = strict({
  name: z.string().optional(),
  generated: z.boolean().optional(),
  undirected: z.boolean().optional(),
  windowSeconds: z.number().positive().optional(),
  currency: z.string().trim().min(1).max(40).transform(withCodeInCapitals).optional(),
  attributes: attributes.optional(),
  files: strict({
    log: fileSetting({
      user: column,
      action: columnOrList.nullable(),
      time: columnOrList,
      via: optionalColumn,
      value: optionalColumn,
    }),
    follows: fileSetting({ follower: column, followee: column, since: columnOrList.nullable() }),
    users: fileSetting({ id: column, name: optionalColumn }),
    actions: fileSetting({ id: column, name: optionalColumn }),
  }).optional(),
  /** This setting mends text whose UTF-8 bytes were exported as characters. Setting it to false stops the warning. */
  doubleEncoded: z.boolean().optional(),
  /** This is true if `proxi export` wrote the files, so their text is taken exactly as it stands. */
  verbatim: z.boolean().optional(),
  ...reading,
});

export type DatasetSettings = z.infer<typeof settingsSchema>;

export type TableName = keyof NonNullable<DatasetSettings['files']>;

/** A table of fees is read like a dataset's tables, but is no part of any dataset. */
export type TableKind = TableName | 'costs';

/** Holds the settings for one table, where the table's own settings override those for all files. */
export type FileSettings = Omit<DatasetSettings, 'files'> & {
  file?: string | string[] | null;
  query?: string;
  from?: string;
  sheet?: string;
  header?: string[];
  /** These columns are unused on purpose, so no warning mentions them. */
  ignore?: string[];
  columns?: Partial<Record<string, string | string[] | null>>;
};

/** Names the place of a table's setting in dataset.json, for messages that ask the user to set it. */
export function settingOf(table: TableKind, key: string): string {
  return `"files.${table}.${key}" in dataset.json`;
}
