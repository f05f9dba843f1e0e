import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SQL_TYPES } from '../../src/publish/columns';
import { PUBLISHED_NAMES, publishedColumns, publishedTable } from '../../src/publish/tables';

const MANUAL = join(__dirname, '../../docs/tables.md');
const PROMISED = join(__dirname, '../fixtures/published-columns.txt');

const typeOf = ({ type, nullable }) => SQL_TYPES[type] + (nullable ? ' or null' : '');

function sectionOn(table) {
  const { comment, key } = publishedTable(table);
  // The two ends of a range share their estimate's row.
  const all = new Map(publishedColumns(table));
  const listed = [...all].filter(([name]) => !/_(low|high)$/.test(name));
  const rows = listed.map(([name, column]) => {
    const link = column.references ? ` See [${column.references}](#${column.references}).` : '';
    const meaning = column.comment.replace(/\b[a-z]+(_[a-z]+)+\b/g, '`$&`');
    return `| \`${name}\`${all.has(`${name}_low`) ? '±' : ''} | ${typeOf(column)} | ${meaning}${link} |`;
  });
  const keyText = key.map((name) => `\`${name}\``).join(', ');
  return [
    `## ${table}\n`,
    `${comment} Key: ${keyText}.\n`,
    '| Column | Type | Meaning |',
    '| - | - | - |',
    ...rows,
    '',
  ].join('\n');
}

test('docs/tables.md describes the tables as they are (WRITE_DOCS=1 rewrites it)', () => {
  const [introduction] = readFileSync(MANUAL, 'utf8').split(/^(?=## dataset$)/m);
  const expected = introduction + PUBLISHED_NAMES.map(sectionOn).join('\n');
  if (process.env.WRITE_DOCS) writeFileSync(MANUAL, expected);
  const unpadded = (text) => text.replace(/([ -])\1+/g, '$1').split('\n');
  expect(unpadded(readFileSync(MANUAL, 'utf8'))).toEqual(unpadded(expected));
});

// When a release adds columns, add them to the file. No line of it may change or go.
test('every column that was ever released keeps its table, place, name, type and keys', () => {
  const columns = PUBLISHED_NAMES.flatMap((table) =>
    publishedColumns(table).map(([name, column], at) =>
      [
        `${table} ${at + 1} ${name}: ${typeOf(column)}`,
        ...(publishedTable(table).key.includes(name) ? ['key'] : []),
        ...(column.references ? [`refers to ${column.references}`] : []),
      ].join(', '),
    ),
  );
  const promised = readFileSync(PROMISED, 'utf8').trim().split('\n');
  expect(promised.filter((line) => !columns.includes(line))).toEqual([]);
});

test('a table refers only to earlier ones, whose key is one column', () => {
  for (const [at, table] of PUBLISHED_NAMES.entries()) {
    for (const [, { references }] of publishedColumns(table).filter(([, column]) => column.references)) {
      expect(PUBLISHED_NAMES.slice(0, at)).toContain(references);
      expect(publishedTable(references).key).toHaveLength(1);
    }
  }
});
