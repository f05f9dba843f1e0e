import { join } from 'node:path';
import { describeReport } from '../../src/input/report';
import { scratchFolder } from '../support/folders';
import { adviceIn, follow } from './advice';
import { readPart, refusal } from './folders';
import { parquetOf } from './sources/parquet-files';

const logOf = (cells, delimiter = ',', header = 'value') => ({
  'log.csv': [
    ['user', 'action', 'time', 'via', header],
    ...cells.map((cell, at) => [`u${at}`, 'hat', `2024-01-${10 + at}`, '', cell]),
  ]
    .map((row) => row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter))
    .join('\n'),
});
const withFollows = (files) => ({ ...files, 'follows.csv': 'follower,followee\nu1,u0\n' });

async function valuesIn(files) {
  const { value } = (await readPart(files)).tables.log;
  return value && [...value];
}

test.each([
  [
    ['1,234.50', '1,234', '12', '', 'NULL'],
    [1234.5, 1234, 12, NaN, NaN],
  ],
  [
    ['1.234', '1.234,50', '1,234', '12,00 €'],
    [1234, 1234.5, 1.234, 12],
  ],
  [
    ['$12', '(5.00)', '-$3', '$-3', '($1,000.25)', '$(2)', '4-', '−1', '$.50', '$ -'],
    [12, -5, -3, -3, -1000.25, -2, -4, -1, 0.5, NaN],
  ],
  [
    ['USD 12', '12 USD', 'US$1', '$2 USD'],
    [12, 12, 1, 2],
  ],
  [
    ['1 234,50 zł', '1\u202F000 zł'],
    [1234.5, 1000],
  ],
  [
    ["CHF 1'234.50", 'Fr. 3'],
    [1234.5, 3],
  ],
  [
    ['₹1,23,456.70', 'Rs.12'],
    [123456.7, 12],
  ],
  [
    ['R$ 1.234.567', 'R$ 1.000'],
    [1234567, 1000],
  ],
  [
    ['0.001', '1.234', '1e3', '007.5'],
    [0.001, 1.234, 1000, 7.5],
  ],
  [
    ['１２００円', '¥5'],
    [1200, 5],
  ],
])('%j is read as %j', async (cells, values) => {
  for (const delimiter of [',', ';']) expect(await valuesIn(logOf(cells, delimiter))).toEqual(values);
});

test.each([
  [['5', 'Infinity'], 'line 3, column "value": "Infinity" is not a finite number.'],
  [['NaN'], '"NaN" is not a finite number.'],
  [['5', '1e999'], '"1e999" is not an amount.'],
  [['5', '1e14'], '"1e14" is too large.'],
  ...['12K', '5%', '(-5)', '1,23,4', '12 kg', '#N/A', '$5 EUR', 'free', '1-2'].map((cell) => [
    ['5', cell],
    `"${cell}" is not an amount.`,
  ]),
  [['$5', '€5'], 'line 3, column "value": This value is in "€", but an earlier one is in "$".'],
  [['$5', 'CA$5'], 'Different currencies cannot be added up'],
  [['5.25', '5,25'], '"5,25" and "5.25" above it have different decimal marks.'],
  [['12', '1,234'], 'line 3, column "value": The mark in "1,234" may group thousands or start the decimals'],
  [['1.234 €'], 'The mark in "1.234 €" may group thousands'],
])('%j is refused', async (cells, cause) => {
  expect(await refusal(readPart(logOf(cells)))).toContain(cause);
});

test('each remedy for an ambiguous amount gives its own reading', async () => {
  const files = logOf(['1.234'], ';');
  const remedies = adviceIn(await refusal(readPart(files)));
  expect(await Promise.all(remedies.map((lines) => valuesIn({ ...files, 'dataset.json': lines })))).toEqual([
    [1.234],
    [1234],
  ]);
});

test('a comma-separated file has decimal points, with a warning if nothing shows it', async () => {
  const { tables, warnings } = await readPart(logOf(['1.234']));
  expect([tables.log.value[0], warnings]).toEqual([
    1.234,
    [expect.stringContaining('It was read as a decimal point.')],
  ]);
});

test('a declared decimal mark refuses the other, except in the numbers of JSON', async () => {
  const settings = { 'dataset.json': { decimalMark: ',' } };
  expect(await refusal(readPart({ ...logOf(['12.5']), ...settings }))).toContain('with a decimal comma');
  const rows = [1.234, '1.234,5', null].map((value) => ({
    user: 'a',
    action: 'b',
    time: '2024-01-01',
    value,
  }));
  expect(await valuesIn({ 'log.json': rows, ...settings })).toEqual([1.234, 1234.5, NaN]);
  expect(await refusal(readPart({ 'log.json': rows }))).toContain('different decimal marks');
});

test('Parquet may hold values of any numeric type, as long as they are finite', async () => {
  const files = async (value) => ({
    'log.parquet': await parquetOf(
      `SELECT 'a' AS user, 'b' AS action, '2024-01-01' AS time, ${value} AS value`,
    ),
  });
  for (const type of ['DECIMAL(18, 3)', 'FLOAT', 'DOUBLE'])
    expect(await valuesIn(await files(`19.995::${type}`))).toEqual([19.995]);
  for (const text of ['inf', '-inf'])
    expect(await refusal(readPart(await files(`'${text}'::DOUBLE`)))).toContain('is not a finite number');
});

test('the NaN that Python writes for a missing number is no value, and its Infinity is refused', async () => {
  const files = (value) => ({
    'log.jsonl': `{"user": "a", "action": "b", "time": "2024-01-01", "value": ${value}}`,
  });
  expect(await valuesIn(files('NaN'))).toEqual([NaN]);
  for (const text of ['Infinity', '-Infinity', '1e999'])
    expect(await refusal(readPart(files(text)))).toContain('is not a finite number');
});

test('the amounts and a currency column must agree with each other and with dataset.json', async () => {
  const files = (...codes) => ({
    'log.csv': ['user,action,time,value,Currency', ...codes.map((code) => `a,b,2024-01-01,$5,${code}`)].join(
      '\n',
    ),
  });
  expect(await valuesIn(files('CAD', 'cad', ''))).toEqual([5, 5, 5]);
  const message = await refusal(readPart(files('USD', 'CAD')));
  expect(message).toContain(
    'line 3, column "Currency": This value is in "CAD", but an earlier one is in "USD".',
  );
  expect(await valuesIn({ ...files('USD', 'CAD'), 'dataset.json': adviceIn(message)[0] })).toEqual([5, 5]);
  expect(await refusal(readPart({ ...logOf(['$5']), 'dataset.json': { currency: 'EUR' } }))).toContain(
    'This value is in "$", but dataset.json names the currency "EUR".',
  );
});

test.each(['revenue', 'Amount', 'Total', 'order_total', 'Lineitem price'])(
  '%s is suggested and not taken',
  async (header) => {
    const files = withFollows(logOf(['$5', '$6'], ',', header));
    const { tables, warnings } = await readPart(files);
    expect(tables.log.value).toBeNull();
    expect(await valuesIn({ ...files, 'dataset.json': adviceIn(warnings[0])[0] })).toEqual([5, 6]);
    for (const option of [0, 1]) await follow(files, 'The events have no values', option);
  },
);

test('a column named value that holds text is passed over, as it was before values were read', async () => {
  const files = withFollows(logOf(['like', 'page 3', '4']));
  expect(await valuesIn(files)).toBeNull();
  await follow(files, 'most of its cells are not amounts');
  await follow(withFollows(logOf(['4', '5', 'like'])), '"like" is not an amount.');
});

test('a skipped row leaves no value behind, and the summary gives the total', async () => {
  const log = 'user,action,time,value\na,b,2024-01-01,"1.000,5 €"\nb,b,never,$7.5\nc,b,2024-01-01,2 €\n';
  const { tables, report } = await readPart(
    { 'log.csv': log },
    { skipBadRows: join(scratchFolder(), 'bad.csv') },
  );
  expect([...tables.log.value]).toEqual([1000.5, 2]);
  expect(describeReport(report)).toContain('  values: decimal commas, 1,002.50 € in all');
});
