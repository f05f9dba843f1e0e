import type { Table } from './types';

export const TABLES: [Table | null, string][] = [
  [null, 'Not used'],
  ['log', 'Log: who did what, and when'],
  ['follows', 'Follows: who follows whom'],
  ['users', 'Users: what people are like'],
  ['actions', 'Actions: what things are like'],
];

export const ROLES: Record<string, string> = {
  user: 'User (who)',
  action: 'Action (what)',
  time: 'Time (when)',
  via: 'Via (from whom)',
  value: 'Value (money)',
  follower: 'Follower (who follows)',
  followee: 'Followee (who is followed)',
  since: 'Since (when)',
  id: 'Id',
  name: 'Name',
};

/** This table maps the keys in dataset.json to the labels of their controls. */
export const READING_OPTIONS = {
  header: 'Column names',
  delimiter: 'Delimiter',
  encoding: 'Encoding',
  quotes: 'Quotes',
  listSeparator: 'List separator',
  decimalMark: 'Decimal mark',
  dateOrder: 'Date order',
  timeZone: 'Time zone',
  timeFormat: 'Time format',
};

/** Rewrites a message from the server so that it refers to the page's controls, and not to dataset.json or a folder. */
export function referToControls(message: string): string {
  return message
    .replace('dataset.json names the currency', 'you chose the currency')
    .replace(
      /Add (\w+)\.csv(, or name one of .* in dataset\.json)?\./,
      'Add a file with the $1, or choose it above.',
    )
    .replace('or name another column there', 'or choose another column above')
    .replace("with the names in the file's order", 'and then check the columns above')
    .replace(/list both under "[\w.]+" in dataset\.json/, 'choose both under Reading options')
    .replace(/"files\.\w+\.columns\.(\w+)" in dataset\.json/g, 'The choice of "$1"')
    .replace(/"(?:files\.\w+\.)?(\w+)"( to "\w+")? in dataset\.json/g, (whole, key: string, value = '') =>
      key in READING_OPTIONS
        ? `"${READING_OPTIONS[key as keyof typeof READING_OPTIONS]}"${value} under Reading options`
        : whole.replace('in dataset.json', 'under All settings'),
    );
}
