import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FEED_NAMES } from '../../src/server/csv/feed-rows';
import { CLUB } from '../support/folders';
import { serveFromMemory } from '../support/proxi';

const PROMISED = join(__dirname, '../fixtures/feed-columns.txt');

let proxi;
const columns = {};
beforeAll(async () => {
  proxi = await serveFromMemory(CLUB);
  for (const name of FEED_NAMES) {
    const [header] = (await (await fetch(`${proxi.url}/csv/${name}.csv`)).text()).split('\r\n');
    columns[name] = header.split(',');
  }
});
afterAll(() => proxi.close());

test('the manual lists the columns that each feed has', () => {
  const page = readFileSync(join(__dirname, '../../docs/feeds.md'), 'utf8');
  const namesIn = (text) =>
    [...text.matchAll(/`(\w+)`(±?)|_(\w+)_/g)].flatMap(([, name, range, group]) => {
      if (group) return namesIn(new RegExp(`^- _${group}_ stands for (.*)`, 'm').exec(page)![1]);
      return range ? [name, `${name}Low`, `${name}High`] : [name];
    });
  const rows = [...page.matchAll(/^\| `(\w+)\.csv` +\|[^|]*\|(.*)/gm)];
  const listed = rows.map(([, name, text]) => [name, ['influencerId', 'influencerName', ...namesIn(text)]]);
  expect(Object.fromEntries(listed)).toEqual(columns);
});

// When a release adds columns, add them to the ends of the file's lines. Nothing else in it may change.
test('every column that was ever released keeps its name and its place', () => {
  const promised = readFileSync(PROMISED, 'utf8').trim().split('\n');
  expect(promised).toHaveLength(FEED_NAMES.length);
  for (const [name, ...released] of promised.map((line) => line.split(/: |,/)))
    expect([name, ...columns[name].slice(0, released.length)]).toEqual([name, ...released]);
});
