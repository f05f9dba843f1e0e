import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readFolder } from '../../src/input/read-folder';
import { describeReport } from '../../src/input/report';
import { ProxiError } from '../../src/model/errors';
import { ALWAYS, NOBODY, type Tables } from '../../src/model/tables';
import { isQuickRun } from '../support/quick';
import { type Files, folderOf } from './folders';
import { dateCell, workbook, workbookParts, zipped } from './workbooks';

const LOG =
  'user,action,time,via\na,"x ""1""",2020-03-04T05:06:07Z,\nb,x,24/03/2020 5:06 PM,a\nc,y,1585069567,NA\n';
const USERS = 'Users\nid;name;age;score;born\na;"Zoë\nB";30;1.234,5;13/04/1990\nb;Bo;NA;7,5|8;1 May 1980\n';
const JSON_LINES =
  '{"id":1234567890123456789,"name":"Up","genre":["a","b"],"by":{"year":1998}}\n{"id":"x","n":1.5}\n';
const SETTINGS = JSON.stringify({
  timeZone: 'Europe/Paris',
  attributes: { 'user.age': { kind: 'age', cuts: [18, 30] } },
  files: {
    log: { timeFormat: 'yyyy-MM-dd HH:mm', columns: { via: 'via' } },
    users: { file: 'users.csv', delimiter: ',' },
  },
});
const SHEETS = {
  Sheet1: [
    ['user', 'action', 'time'],
    ['a', 12, dateCell(43_894.5)],
  ],
};
const BASE = {
  'log.csv': 'user,action,time,via\na,x,2020-03-04 05:06,',
  'follows.csv': 'follower,followee\nb,a',
};

const same = (bytes: Buffer) => bytes;
const inPart = (part: string): Target => [
  'log.xlsx',
  workbookParts(SHEETS)[part],
  (bytes) => zipped({ ...workbookParts(SHEETS), [part]: bytes }),
];

/** A file's name, the bytes to mutate, and how they are packed afterwards. */
type Target = [string, string | Uint8Array, (bytes: Buffer) => Uint8Array];
const TARGETS: Target[] = [
  ['log.csv', LOG, same],
  ['log.csv', Buffer.from(`\uFEFF${LOG}`, 'utf16le'), same],
  ['log.csv.gz', gzipSync(LOG), same],
  ['follows.csv', 'follower\tfollowee\tsince\nb\ta\t20200304\nc\ta\t\n', same],
  ['users.csv', USERS, same],
  ['actions.jsonl', JSON_LINES, same],
  ['dataset.json', SETTINGS, same],
  ['log.xlsx', workbook(SHEETS), same],
  ...Object.keys(workbookParts(SHEETS)).map(inPart),
];

const PIECES = [
  ...'",;\t|\n\r\\{}[]<>:/-.09e\0\uFEFF',
  '\\"',
  'NaN',
  '1e999',
  '99999999999999999999',
  '__proto__',
];
const insertion = fc.oneof(
  fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)),
  fc.uint8Array({ maxLength: 2 }),
);
const edit = fc.record({
  place: fc.noBias(fc.nat()),
  removed: fc.constantFrom(0, 0, 1, 1, 5, 10_000),
  insertion,
});

function expectSound({ users, actions, log, follows }: Tables) {
  const isUser = (key: number) => key < users.ids.length;
  expect([...log.user, ...follows.follower, ...follows.followee].every(isUser)).toBe(true);
  expect(log.action.every((key) => key < actions.ids.length)).toBe(true);
  expect([...(log.via ?? [])].every((key) => key >= NOBODY && isUser(key))).toBe(true);
  expect(
    [...log.time, ...follows.since.filter((since) => since !== ALWAYS)].every(Number.isSafeInteger),
  ).toBe(true);
  expect([log.action.length, log.time.length, (log.via ?? log.user).length]).toEqual(
    Array(3).fill(log.user.length),
  );
  for (const { ids, names, columns } of [users, actions]) {
    expect([new Set(ids).size, names.length]).toEqual([ids.length, ids.length]);
    const texts = [...ids, ...[...columns.values()].flatMap(({ values }) => values)];
    expect(texts.every((text) => text !== '' && text.isWellFormed())).toBe(true);
  }
}

test.each(TARGETS)(
  'a mutated %s gives sound tables or a located error (%#)',
  async (name, original, pack) => {
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(
      fc.array(edit, { maxLength: 3 }),
      fc.boolean(),
      async (edits, skips) => {
        let bytes = Buffer.from(original);
        for (const { place, removed, insertion: inserted } of edits) {
          const start = place % (bytes.length + 1);
          bytes = Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
        }
        const others: Files = name.startsWith('log') ? { 'log.csv': null } : { 'users.csv': 'id,age\na,30' };
        const folder = folderOf({ ...BASE, ...others, [name]: pack(bytes) });
        try {
          const { tables, report } = await readFolder(folder, {
            skipBadRows: skips ? `${folder}/bad.csv` : undefined,
          });
          expectSound(tables);
          expect(describeReport(report).join()).not.toMatch(/undefined|Infinity/);
          outcomes.add('read');
        } catch (error) {
          if (!(error instanceof ProxiError)) throw error;
          expect(error.code).toBe('BAD_FILE');
          // A mutated dataset.json may name any file.
          if (name !== 'dataset.json') expect(error.message.slice(0, name.length)).toBe(name);
          outcomes.add('refused');
        }
      },
    );
    await fc.assert(property, {
      seed: 1,
      numRuns: isQuickRun ? 15 : 80,
    });
    expect([...outcomes].sort()).toEqual(['read', 'refused']);
  },
);
