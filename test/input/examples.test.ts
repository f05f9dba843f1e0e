import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { settingsSchema } from '../../src/input/settings';
import { readWhole } from './folders';

const manual = readFileSync(join(__dirname, '../../docs/input.md'), 'utf8');

/** The files of a section of the manual: each is a code block under a line with its name. */
function filesUnder(heading: string) {
  const section = manual.split(/^## /m).find((text) => text.startsWith(heading))!;
  const blocks = section.matchAll(/^`([\w.]+)`\n\n```\w*\n(.*?)```/gms);
  return Object.fromEntries([...blocks].map(([, name, content]) => [name, content]));
}

test('the ratings example of the manual', async () => {
  const { log, follows, actions, users, warnings } = await readWhole(filesUnder('From a ratings export'));
  expect(log).toEqual([
    ['1', '296', '2006-05-17T15:34:04Z', null],
    ['2', '296', '2006-05-18T15:34:04Z', null],
    ['3', '296', '2006-05-19T15:34:04Z', null],
    ['1', '318', '2006-05-17T15:36:40Z', null],
    ['2', '318', '2006-05-20T15:34:04Z', null],
  ]);
  expect(follows).toEqual([
    ['2', '1', null],
    ['3', '2', null],
  ]);
  expect(actions['318']).toEqual({ name: 'Shawshank Redemption, The (1994)', genres: ['Crime', 'Drama'] });
  expect(users['2']).toEqual({ name: null, gender: ['F'], age: ['27'] });
  expect(warnings).toEqual([]);
});

test('the repost example of the manual', async () => {
  const { log, actions, users, warnings } = await readWhole(filesUnder('From a repost export'));
  expect(log).toEqual([
    ['11', '1050118621198921728', '2018-10-10T20:19:24Z', null],
    ['12', '1050118621198921728', '2018-10-10T20:25:02Z', '11'],
    ['13', '1050118621198921728', '2018-10-10T21:40:45Z', '11'],
  ]);
  expect(actions).toEqual({
    '1050118621198921728': { name: null, hashtags: ['jazz', 'live'], lang: ['en'] },
  });
  expect(users['12']).toEqual({ name: 'ben', country: ['PT'] });
  expect(warnings).toEqual([]);
});

test('the manual names every key of dataset.json', () => {
  expect(Object.keys(settingsSchema.shape).filter((key) => !manual.includes(`| \`${key}\``))).toEqual([]);
});
