import { MemoryStore } from '../../src/store/memory/memory-store';
import { startProxi } from '../support/proxi';
import { importInto } from '../support/stores';

// Each of 500 days from 1 January 2020 has one event at noon, and the last such day is 14 May 2021.
const STEADY = Array.from({ length: 500 }, (_, day) =>
  new Date(Date.UTC(2020, 0, 1 + day, 12)).toISOString(),
);

test.each([
  ['a steady log ends with its last event', [], '2021-05-14T12:00:00Z', undefined],
  [
    'a thin tail is left out, with no warning',
    ['2021-12-01', '2022-09-01'],
    '2021-05-14T23:59:59.999999Z',
    undefined,
  ],
  ['a stray late time is left out', ['2036-01-01'], '2021-05-14T23:59:59.999999Z', '1 event .* 2036-01-01'],
  [
    'stray early times change nothing',
    ['1999-01-01', '2001-01-01'],
    '2021-05-14T12:00:00Z',
    '2 events .* 1999-01-01',
  ],
])('%s', async (_, extra, busyUntil, warning) => {
  const log = [...STEADY, ...extra].map((time, at) => [`u${at}`, 'x', time, at ? 'u0' : '']);
  const store = new MemoryStore();
  const { report } = await importInto(store, { 'log.csv': [['user', 'action', 'time', 'via'], ...log] });
  expect(report.warnings.filter((text) => text.includes('far outside'))).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  );
  const proxi = await startProxi(store);
  try {
    expect(await proxi.ask('{ dataset { busyUntil recentSince } }')).toEqual({
      dataset: { busyUntil, recentSince: '2020-05-14T00:00:00Z' },
    });
  } finally {
    await proxi.close();
  }
});
