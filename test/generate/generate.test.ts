import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { generate, generateDemo, SHAPES } from '../../src/generate/generate';

const root = mkdtempSync(join(tmpdir(), 'proxi-generate-'));
afterAll(() => rmSync(root, { recursive: true }));

let folders = 0;
const newFolder = () => join(root, `${folders++}`, 'out');
const filesOf = (out) =>
  Object.fromEntries(readdirSync(out).map((f) => [f, readFileSync(join(out, f), 'utf8')]));
const tableOf = (out, name) =>
  parse<Record<string, string>>(readFileSync(join(out, name)), { columns: true });
const distinct = (rows, key) => new Set(rows.map(key)).size;

const small = (shape, seed = 0) => ({ shape, scale: 0.001, seed });
const datasets = [
  { name: 'Movies', write: (out) => generate(out, small('movies')), hasFollows: true },
  { name: 'Tweets', write: (out) => generate(out, small('tweets')), hasFollows: false },
  { name: 'Lantern Film Club', write: generateDemo, hasFollows: true },
];

describe.each(datasets)('$name', ({ name, write, hasFollows }) => {
  const out = newFolder();
  let generated;
  beforeAll(async () => {
    generated = await write(out);
  });

  test('is the same bytes every time', async () => {
    const again = newFolder();
    expect(await write(again)).toEqual(generated);
    expect(filesOf(again)).toEqual(filesOf(out));
  });

  test('holds only its tables, and says that it is generated', () => {
    const files = filesOf(out);
    const expected = [
      'actions.csv',
      'dataset.json',
      'log.csv',
      'users.csv',
      ...(hasFollows ? ['follows.csv'] : []),
    ];
    expect(Object.keys(files).sort()).toEqual(expected.sort());
    expect(JSON.parse(files['dataset.json'])).toEqual({ name: `${name} (generated)`, generated: true });
  });

  test('has the rows that it reports, with no repeat and no unknown id', () => {
    const [users, actions, log] = ['users.csv', 'actions.csv', 'log.csv'].map((file) => tableOf(out, file));
    const follows = hasFollows ? tableOf(out, 'follows.csv') : [];
    expect([users, actions, follows, log].map((rows) => rows.length)).toEqual([
      generated.users,
      generated.actions,
      generated.follows,
      generated.events,
    ]);
    expect(distinct(users, (row) => row.id)).toBe(users.length);
    expect(distinct(actions, (row) => row.id)).toBe(actions.length);
    expect(distinct(log, (row) => `${row.user} ${row.action}`)).toBe(log.length);
    expect(distinct(follows, (row) => `${row.follower} ${row.followee}`)).toBe(follows.length);

    const userIds = new Set(users.map((row) => row.id));
    expect(new Set(log.map((row) => row.user))).toEqual(userIds);
    expect(new Set(log.map((row) => row.action))).toEqual(new Set(actions.map((row) => row.id)));
    const isSound = ({ follower, followee }) =>
      follower !== followee && userIds.has(follower) && userIds.has(followee);
    expect(follows.filter((row) => !isSound(row))).toEqual([]);
  });

  test('has times from 2022 to 2024', () => {
    const years = tableOf(out, 'log.csv').map(({ time }) =>
      new Date(/^\d+$/.test(time) ? Number(time) * 1000 : time).getUTCFullYear(),
    );
    expect(new Set(years)).toEqual(new Set([2022, 2023, 2024]));
  });
});

test.each(SHAPES)('%s differs from seed to seed', async (shape) => {
  const [first, second] = [newFolder(), newFolder()];
  await generate(first, small(shape, 1));
  await generate(second, small(shape, 2));
  const [one, other] = [filesOf(first), filesOf(second)];
  expect(Object.keys(one).filter((file) => one[file] === other[file])).toEqual(['dataset.json']);
});

// People cite a shape, a scale and a seed in place of the data, so these never change.
test.each([
  [
    'movies',
    {
      'actions.csv': '4e04ae40d18f5eab',
      'dataset.json': '8f8e2237acc3ba55',
      'follows.csv': '40c898d2afd76b0c',
      'log.csv': '9e2d97f037ec87be',
      'users.csv': 'aac83bf23e4792bd',
    },
  ],
  [
    'tweets',
    {
      'actions.csv': '8fe5970c74757bb2',
      'dataset.json': '893908cd50fd6857',
      'log.csv': 'f9d15b3ee916427d',
      'users.csv': '46f453f084355585',
    },
  ],
])('%s has the bytes that earlier releases wrote for the seed', async (shape, checksums) => {
  const out = newFolder();
  await generate(out, small(shape, 7));
  const checksum = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);
  expect(
    Object.fromEntries(Object.entries(filesOf(out)).map(([file, text]) => [file, checksum(text)])),
  ).toEqual(checksums);
});

test('values add a column to the log of the movies, and change nothing else', async () => {
  const [plain, valued] = [newFolder(), newFolder()];
  const counts = await generate(plain, small('movies'));
  expect(await generate(valued, { ...small('movies'), values: true })).toEqual(counts);
  const files = filesOf(valued);
  const log = files['log.csv'].replace(/,(value|\d+\.\d\d)$/gm, '');
  expect({ ...files, 'log.csv': log }).toEqual(filesOf(plain));
  expect(distinct(tableOf(valued, 'log.csv'), ({ value }) => value)).toBeGreaterThan(1000);
  await expect(generate(newFolder(), { ...small('tweets'), values: true })).rejects.toThrow(
    'Tweets have no values.',
  );
});

test.each([
  ['movies', 0.001, { users: 148, actions: 490, follows: 2_430, events: 7_060 }],
  ['movies', 0.01, { users: 1_480, actions: 490, follows: 24_300, events: 70_600 }],
  ['movies', 0.02, { users: 2_960, actions: 980, follows: 48_600, events: 141_200 }],
  ['tweets', 0.001, { users: 800, actions: 948, follows: 0, events: 948 + 12_800 }],
  ['tweets', 0.01, { users: 8_000, actions: 9_480, follows: 0, events: 9_480 + 128_000 }],
] as const)('%s at scale %d is that share of the full size', async (shape, scale, sizes) => {
  expect(await generate(newFolder(), { shape, scale, seed: 3 })).toEqual({ ...sizes, niches: [] });
});

test('every repost names an earlier event of its post, and some are several hops deep', async () => {
  const out = newFolder();
  await generate(out, small('tweets'));
  const seen = new Map();
  for (const { user, action, time, via } of tableOf(out, 'log.csv')) {
    const source = via ? seen.get(`${via} ${action}`) : { time: 0, hops: -1 };
    expect(source.time).toBeLessThan(Number(time));
    seen.set(`${user} ${action}`, { time: Number(time), hops: source.hops + 1 });
  }
  const hops = [...seen.values()].map((event) => event.hops);
  expect(hops.filter((count) => count === 0)).toHaveLength(948);
  expect(Math.max(...hops)).toBeGreaterThanOrEqual(5);
});

test('the demo plants eight different niches of three features', async () => {
  const { niches } = await generateDemo(newFolder());
  expect(niches[0].features).toEqual(['action.genre=thriller', 'user.gender=male', 'user.age=25-34']);
  expect(niches.map(({ features }) => features.length)).toEqual(Array(8).fill(3));
  expect(distinct(niches, ({ influencer }) => influencer)).toBe(8);
  expect(distinct(niches, ({ features }) => features.toSorted().join())).toBe(8);
});

describe('refusals', () => {
  const refusal = (code, message) => ({ name: 'ProxiError', code, message });

  test('a folder that holds files is left as it was, while an empty one is used', async () => {
    const out = newFolder();
    mkdirSync(out, { recursive: true });
    writeFileSync(join(out, 'log.csv'), 'mine');
    const expected = refusal('BAD_USER_INPUT', `${out} already holds files. Name a new or empty folder.`);
    await expect(generate(out, small('movies'))).rejects.toMatchObject(expected);
    await expect(generateDemo(out)).rejects.toMatchObject(expected);
    expect(filesOf(out)).toEqual({ 'log.csv': 'mine' });

    rmSync(join(out, 'log.csv'));
    await expect(generate(out, small('movies'))).resolves.toMatchObject({ events: 7_060 });
  });

  test('a file in place of the folder', async () => {
    const out = join(root, 'file');
    writeFileSync(out, 'mine');
    await expect(generateDemo(out)).rejects.toMatchObject(
      refusal('BAD_FILE', `Cannot write a folder at ${out}: EEXIST: file already exists, mkdir '${out}'`),
    );
  });

  test.each([0, 0.0009, -1, 10.5, NaN, Infinity])('scale %d', async (scale) => {
    const out = newFolder();
    await expect(generate(out, { ...small('movies'), scale })).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', `The scale must be from 0.001 to 10, not ${scale}.`),
    );
    expect(existsSync(out)).toBe(false);
  });

  test.each([-1, 0.5, 2 ** 32, NaN])('seed %d', async (seed) => {
    await expect(generate(newFolder(), small('movies', seed))).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', `The seed must be a whole number from 0 to 4294967295, not ${seed}.`),
    );
  });
});
