import fc from 'fast-check';
import { readFolder } from '../../src/input/read-folder';
import { writeFolder } from '../../src/input/write-folder';
import type { AttributeSetting } from '../../src/model/attribute-setting';
import { ALWAYS, type AttributeColumn, type Entities, NOBODY } from '../../src/model/tables';
import { attributeName } from '../../src/model/values';
import { isQuickRun } from '../support/quick';
import { folderOf, plain, readWhole, refusal } from './folders';

const AWKWARD = [
  ...[
    'null',
    'NA',
    'NaN',
    ' a ',
    ' ',
    'a|b',
    '1,5',
    '1,234',
    '03/04/2020',
    '007',
    '1234567890123456789',
    'e\u0301',
  ],
  ...['"', '\\"', '\r\n', '\u2028', '\uFEFF', '\0', '":{', ':1234567890123456789', '__proto__', 'Total'],
];
const NAMES = [
  'title',
  'user_id',
  'username',
  '_id',
  'name_',
  'a.b',
  'unnamed: 0',
  'column 1',
  'constructor',
];

const text = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', minLength: 1 }));
const attribute = fc
  .oneof(fc.constantFrom(...NAMES), text.map(attributeName))
  .filter((name) => name !== 'id' && name !== 'name');

function entities(ids: string[]): fc.Arbitrary<Entities> {
  const cells = fc.array(fc.uniqueArray(text, { maxLength: 3 }), {
    minLength: ids.length,
    maxLength: ids.length,
  });
  const column = cells.map((lists): AttributeColumn => {
    const values = [...new Set(lists.flat())];
    const entity = Uint32Array.from(lists.flatMap((list, key) => list.map(() => key))).reverse();
    return {
      values,
      entity,
      value: Uint32Array.from(lists.flat(), (value) => values.indexOf(value)).reverse(),
    };
  });
  return fc.record({
    ids: fc.constant(ids),
    names: fc.tuple(...ids.map(() => fc.option(fc.oneof(text, fc.constant(''))))),
    columns: fc.array(fc.tuple(attribute, column), { maxLength: 4 }).map((columns) => new Map(columns)),
  });
}

const ids = fc.uniqueArray(text, { maxLength: 5 });
const tables = fc.tuple(ids, ids).chain(([userIds, actionIds]) => {
  const keyIn = ({ length }: string[]) => fc.nat(Math.max(0, length - 1));
  const [user, time] = [keyIn(userIds), fc.maxSafeInteger()];
  const event = fc.tuple(user, keyIn(actionIds), time, fc.option(user, { nil: NOBODY, freq: 2 }));
  const follow = fc.tuple(user, user, fc.option(time, { nil: ALWAYS, freq: 2 }));
  return fc.record({
    users: entities(userIds),
    actions: entities(actionIds),
    log: fc.array(event, { maxLength: userIds.length * actionIds.length }).map((rows) => ({
      user: Uint32Array.from(rows, (row) => row[0]),
      action: Uint32Array.from(rows, (row) => row[1]),
      time: Float64Array.from(rows, (row) => row[2]),
      via: Int32Array.from(rows, (row) => row[3]),
    })),
    follows: fc.array(follow, { maxLength: userIds.length }).map((rows) => ({
      follower: Uint32Array.from(rows, (row) => row[0]),
      followee: Uint32Array.from(rows, (row) => row[1]),
      since: Float64Array.from(rows, (row) => row[2]),
    })),
  });
});

test('any tables come back from an export as they were', async () => {
  await fc.assert(
    fc.asyncProperty(tables, async (written) => {
      const out = folderOf();
      await writeFolder(out, written, {});
      const { tables: read } = await readFolder(out);
      expect(plain(read)).toEqual(plain(written));
      expect([read.users.ids, read.actions.ids]).toEqual([written.users.ids, written.actions.ids]);
    }),
    { seed: 1, numRuns: isQuickRun ? 30 : 150 },
  );
});

const SAMPLE = {
  'log.csv': 'user,action,time,via\na,x,1,',
  'users.csv': 'id,age,born,code\na,NA,1950-03-04,007',
};

test('the settings come back too', async () => {
  const attributes: Record<string, AttributeSetting> = {
    'user.age': { kind: 'age' },
    'user.born': { kind: 'date', cuts: [-1, 1_585_069_567_000_001] },
    'user.code': { kind: 'category' },
    'user.gone': { kind: 'ignore' },
    'action.year': { kind: 'integer', cuts: [] },
    'action.score': { ranges: 4 },
  };
  const settings = { name: 'Films', generated: true, undirected: true, attributes };
  const { tables: written } = await readWhole(SAMPLE);
  const out = `${folderOf()}/new/folder`;
  await writeFolder(out, written, settings);
  const read = await readFolder(out);
  expect(read.settings).toEqual({ ...settings, verbatim: true });
  expect([plain(read.tables), read.report.warnings]).toEqual([plain(written), []]);
});

test('an export overwrites nothing', async () => {
  expect(await refusal(writeFolder(folderOf(SAMPLE), (await readWhole(SAMPLE)).tables, {}))).toBe(
    'FOLDER: The folder already has files. Choose a new or empty one.',
  );
});
