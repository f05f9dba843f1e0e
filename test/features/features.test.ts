import fc from 'fast-check';
import { balancedCuts } from '../../src/features/balanced-cuts';
import { readDataset } from '../../src/store/import-folder';
import { folderOf } from '../support/folders';

const allCuts = (from, length, count) =>
  count === 0
    ? [[]]
    : Array.from({ length: Math.max(0, length - from) }, (_, at) => from + at).flatMap((cut) =>
        allCuts(cut + 1, length, count - 1).map((rest) => [cut, ...rest]),
      );

test('cuts have the least sum of squared totals, and ties go to the lowest', () => {
  const weight = fc.oneof(
    fc.nat(3),
    fc.nat(3).map((small) => 2 ** 40 + small),
  );
  const property = fc.property(
    fc.array(weight, { minLength: 1, maxLength: 9 }),
    fc.integer({ min: 1, max: 5 }),
    (weights, ranges) => {
      const cost = (cuts) =>
        [0, ...cuts].reduce(
          (sum, from, at) => sum + BigInt(weights.slice(from, cuts[at]).reduce((a, b) => a + b)) ** 2n,
          0n,
        );
      const best = allCuts(1, weights.length, Math.min(ranges, weights.length) - 1).reduce((a, b) =>
        cost(b) < cost(a) ? b : a,
      );
      expect(balancedCuts(weights, ranges)).toEqual(best);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

/** The feature value of each cell of one column. Row `i` is behind `followups[i]` followups. */
async function valuesOf(attribute, cells, { followups = cells.map(() => 1), setting = undefined } = {}) {
  const [side, name] = attribute.split('.');
  const log = followups.flatMap((count, row) =>
    Array.from({ length: count }, (_, at) =>
      side === 'action' ? [`f${at}`, `e${row}`] : [`e${row}`, `a${at}`],
    ),
  );
  const folder = folderOf({
    'dataset.json': { attributes: setting && { [attribute]: setting } },
    'log.csv': [
      ['user', 'action', 'time', 'via'],
      ...log.flatMap(([user, action]) => [
        ['star', action, '2024-01-01', ''],
        [user, action, '2024-01-02', 'star'],
      ]),
    ],
    [`${side}s.csv`]: [['id', name], ...cells.map((cell, row) => [`e${row}`, String(cell)])],
  });
  const { snapshot } = await readDataset(folder, { folder, hash: '' });
  const { index, features } = snapshot.dictionary;
  return cells.map((_, row) => {
    const key = snapshot[side].ids.indexOf(`e${row}`);
    return Array.from(
      index[side].items.subarray(index[side].start[key], index[side].start[key + 1]),
      (at) => features[at].value,
    ).join('|');
  });
}

const twelve = (cell) => Array.from({ length: 12 }, (_, at) => cell(at));
const distinct = (values) => [...new Set(values)];

test('ages fall in seven ranges', async () => {
  expect(await valuesOf('user.age', [17.9, 18, 24.5, 25, 44, 45, 50, 55, 56, 'NA', '30|31'])).toEqual([
    '<18',
    '18-24',
    '18-24',
    '25-34',
    '35-44',
    '45-49',
    '50-55',
    '50-55',
    '56+',
    '',
    '25-34',
  ]);
  expect(await valuesOf('action.age', [3, 40])).toEqual(['3', '40']);
  expect(await valuesOf('user.age', ['young', 40])).toEqual(['young', '40']);
});

test.each(['action.year', 'user.born'])('%s is balanced on followups, not on rows', async (attribute) => {
  const years = twelve((at) => 1990 + at);
  expect(distinct(await valuesOf(attribute, years))).toEqual(['<1994', '1994-1997', '1998+']);
  expect(
    distinct(await valuesOf(attribute, years, { followups: [10, 5, 5, 2, 1, 1, 1, 1, 1, 1, 1, 1] })),
  ).toEqual(['<1991', '1991-1992', '1993+']);
});

test('decimals and dates have their own labels', async () => {
  expect(
    distinct(
      await valuesOf(
        'action.score',
        twelve((at) => 5 + at / 4),
      ),
    ),
  ).toEqual(['<6', '6..7', '7+']);
  expect(
    distinct(
      await valuesOf(
        'action.out',
        twelve((at) => `2020-01-${10 + at}`),
      ),
    ),
  ).toEqual(['<2020-01-14', '2020-01-14..2020-01-18', '2020-01-18+']);
});

test('ten numbers, and codes with leading zeros, are not cut', async () => {
  expect(
    distinct(
      await valuesOf(
        'action.stars',
        twelve((at) => at % 10),
      ),
    ),
  ).toHaveLength(10);
  expect(
    distinct(
      await valuesOf(
        'user.zip',
        twelve((at) => `0${1000 + at}`),
      ),
    ),
  ).toHaveLength(12);
});

test('NA is missing among numbers, and Namibia elsewhere', async () => {
  expect(await valuesOf('action.stars', [1, 'NA', 2])).toEqual(['1', '', '2']);
  expect(await valuesOf('user.country', ['ZA', 'NA', 'N/A'])).toEqual(['ZA', 'NA', '']);
});

test('spellings that differ in case are one value, spelled as most have it', async () => {
  expect(await valuesOf('action.genre', ['noir', 'NOIR|noir', 'Noir', 'b', 'B', 'e\u0301', 'é'])).toEqual([
    'noir',
    'noir',
    'noir',
    'B',
    'B',
    'é',
    'é',
  ]);
});

test('a number is one feature however it is written, and so is a word with no simple capitals', async () => {
  expect(await valuesOf('action.stars', ['4.0', '4', '4.0', '+2', '2'])).toEqual([
    '4.0',
    '4.0',
    '4.0',
    '+2',
    '+2',
  ]);
  expect(await valuesOf('action.stars', ['1.1', '1.10'], { setting: 'category' })).toEqual(['1.1', '1.10']);
  expect(distinct(await valuesOf('user.street', ['straße', 'STRASSE', 'ΟΔΟΣ', 'οδοσ']))).toEqual([
    'STRASSE',
    'ΟΔΟΣ',
  ]);
});

test.each([
  [{ ranges: 2 }, ['<6', '6+']],
  [{ cuts: [2, 10] }, ['<2', '2-9', '10+']],
  [{ cuts: [2.5] }, ['<2.5', '2.5+']],
  ['category', twelve(String)],
  ['ignore', ['']],
])('the setting %j overrides the rule', async (setting, values) => {
  expect(
    distinct(
      await valuesOf(
        'user.age',
        twelve((at) => at),
        { setting },
      ),
    ),
  ).toEqual(values);
});
