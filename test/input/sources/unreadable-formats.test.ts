import { deflateSync, gzipSync } from 'node:zlib';
import { follow, messagesOf, readQuietly } from '../advice';
import { readPart, refusal } from '../folders';
import { workbook, zipped } from '../workbooks';
import { fixture } from './parquet-files';

const LOG = 'user,action,time\nann,x,1\nbob,x,2\n';
const FOLLOWS = 'follower,followee\nbob,ann\n';
const naming = (table: string, origin: unknown) => ({ 'dataset.json': { files: { [table]: origin } } });

test.each([
  ['log.csv.zst', 'It is packed with Zstandard. Unpack it first.'],
  ['log.csv.bz2', 'It is packed with bzip2. Unpack it first.'],
  ['log.csv.xz', 'It is packed with xz. Unpack it first.'],
  ['log.csv.lz4', 'It is packed with LZ4. Unpack it first.'],
  ['log.feather', 'It is an Arrow or Feather file. Export the table as CSV or plain Parquet.'],
  ['log.orc', 'It is an ORC file. Export the table as CSV or plain Parquet.'],
  ['log.pkl', 'It is a Python pickle file. Export the table as CSV or plain Parquet.'],
])('%s is named with its remedy, however it is met', async (name, message) => {
  const bytes = fixture(name);
  for (const files of [
    { [name]: bytes },
    { [`log/${name}`]: bytes, ...naming('log', 'log') },
    { 'log.csv': bytes },
    { 'log.parquet': bytes },
    { 'log.csv.gz': gzipSync(bytes) },
    { 'log.zip': zipped({ [name]: bytes }) },
    { [name]: bytes, ...naming('log', { query: `FROM '${name}'` }) },
  ])
    expect(await refusal(readPart(files))).toContain(message);
  // The unpacked or exported table is read, and the original may stay beside it.
  expect((await readQuietly({ [name]: bytes, 'log.csv': LOG, 'follows.csv': FOLLOWS })).log).toHaveLength(2);
});

test.each([
  ['log.xlsx', workbook({ log: LOG.split('\n').map((line) => line.split(',')) })],
  ['log.zip', zipped({ 'log.csv': LOG })],
  ['log.csv.gz', gzipSync(LOG)],
])('%s must be unpacked if it is gzipped', async (name, bytes) => {
  expect(await refusal(readPart({ [`${name}.gz`]: gzipSync(bytes) }))).toMatch(/gzipped.* Unpack it first/);
  expect((await readPart({ [name]: bytes })).log).toHaveLength(2);
});

test('a part that is packed gets a warning, but a packed copy does not', async () => {
  const packed = deflateSync(LOG);
  const warningsOf = (files: object) => messagesOf({ 'follows.csv': FOLLOWS, ...files });
  const unread = (name: string) =>
    `"${name}" was not read, though it looks like more of the log. It is packed with zlib. Unpack it first.`;
  expect(await warningsOf({ 'log/1.csv': LOG, 'log/2.csv.deflate': packed })).toEqual([
    unread('log/2.csv.deflate'),
  ]);
  expect(await warningsOf({ 'log.csv': LOG, 'log_2.csv.deflate': packed })).toEqual([
    unread('log_2.csv.deflate'),
  ]);
  expect(await warningsOf({ 'log.csv': LOG, 'log.csv.deflate': packed })).toEqual([]);
});

test.each([
  [
    'GraphML',
    'graphml',
    `<?xml version='1.0'?>\n<!-- made -->\n<graphml>\n<edge source="bob" target="ann"/>`,
  ],
  ['GEXF', 'gexf', `\uFEFF<?xml version="1.0"?>\n<gexf version="1.3">`],
  ['GML', 'gml', 'Creator "igraph"\nVersion 1\ngraph\n[\n  node [ id 0 ]\n]'],
  ['Pajek', 'net', '*Vertices 2\r\n1 "ann"\r\n2 "bob"\r\n*Arcs\r\n2 1'],
  ['Graphviz', 'dot', 'digraph G {\n bob -> ann\n}'],
])('a %s file is named at once, and its remedy works', async (format, extension, text) => {
  const name = `follows.${extension}`;
  const files = { 'log.csv': LOG, [name]: text };
  const message = `It is a ${format} file. Export its edges as follows.csv, with the header "follower,followee".`;
  expect(await messagesOf(files)).toEqual([expect.stringContaining(`${name}: ${message}`)]);
  expect((await messagesOf(files))[0]).not.toContain('name one of');
  expect(await messagesOf({ ...files, ...naming('follows', name) })).toEqual([`${name}: ${message}`]);
  expect((await readQuietly({ ...files, 'follows.csv': FOLLOWS })).follows).toEqual([['bob', 'ann', null]]);
});

test.each([
  ['pattern', ''],
  ['real', ' 0.5'],
])('the header that is advised for a Matrix Market file of the kind %s works', async (kind, weight) => {
  const files = {
    'log.csv': 'user,action,time\n1,x,1\n2,x,2\n3,x,3',
    'net.mtx': `%%MatrixMarket matrix coordinate ${kind} general\n% made up\n3 3 2\n2 1${weight}\n3 2${weight}\n`,
    ...naming('follows', 'net.mtx'),
  };
  expect((await follow(files, 'It is a Matrix Market file.')).follows).toEqual([
    ['2', '1', null],
    ['3', '2', null],
  ]);
});

test.each(['ORC', 'BZh1', 'graph', 'x', 'RDX', '<b>', '*vertices'])(
  'a column may be called %s',
  async (name) => {
    expect((await readPart({ 'users.csv': `${name},id\n1,ann` })).tables.users.ids).toEqual(['ann']);
  },
);

describe('a sound zip file is not called damaged', () => {
  /** Deflate64 can unpack what Deflate packed, if that has no long match, so only the method's number differs. */
  function asDeflate64(zip: Uint8Array): Buffer {
    const bytes = Buffer.from(zip);
    for (const [header, offset] of [['PK\x03\x04', 8] as const, ['PK\x01\x02', 10] as const])
      for (let at = -1; (at = bytes.indexOf(header, at + 1)) >= 0;) bytes.writeUInt16LE(9, at + offset);
    return bytes;
  }

  test.each([
    ['bzip2', 'log.zip', fixture('bzip2.zip'), 'Unpack it first.'],
    ['LZMA', 'log.zip', fixture('lzma.zip'), 'Unpack it first.'],
    ['Deflate64', 'log.zip', asDeflate64(zipped({ 'log.csv': LOG })), 'Unpack it first.'],
    ['Deflate64', 'log.xlsx', asDeflate64(workbook({ log: [['user']] })), 'Open the workbook and save it.'],
  ])('if it is packed with %s (%s)', async (method, name, bytes, remedy) => {
    expect(await refusal(readPart({ [name]: bytes }))).toBe(
      `${name}: The zip file is packed with ${method}, which Proxi cannot unpack. ${remedy}`,
    );
  });

  test.each([{ '/': '', 'log.csv': LOG }, { '/home/ann/log.csv': LOG }])(
    'if it holds %j',
    async (entries) => {
      expect((await readPart({ 'log.zip': zipped(entries) })).log).toHaveLength(2);
    },
  );
});
