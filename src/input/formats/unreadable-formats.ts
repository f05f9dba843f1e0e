import { FileFault, MissingColumn, type Problem } from '../problems';

/** Describes a format that Proxi cannot read, but can recognise and name in its error. */
interface UnreadableFormat {
  /** The signature is matched against a file's first bytes, read as Latin-1. */
  signature: RegExp;
  /** The extensions let a message name the format of a file that no table uses, without opening the file. */
  extensions: string[];
  message: string;
  isText?: boolean;
}

type Row = [name: string, signature: RegExp, ...extensions: string[]];

/* eslint-disable no-control-regex -- Binary formats start with control characters. */
const ARCHIVES: Row[] = [
  ['Zstandard', /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, 'zst', 'zstd'],
  ['bzip2', /^BZh\d(1AY&SY|\x17rE8P)/, 'bz2'],
  ['xz', /^(\xfd7zXZ\0|\]\0\0)/, 'xz', 'lzma'],
  ['LZ4', /^(\x04\x22\x4d|\x02\x21\x4c)\x18/, 'lz4'],
  ['Snappy', /^\xff\x06\0\0sNaPpY/, 'sz', 'snappy'],
  ['zlib', /^x[\x01\x9c\xda].{0,60}[\0-\x08]/s, 'deflate'],
  ['7-Zip', /^7z\xbc\xaf/, '7z'],
  ['RAR', /^Rar!\x1a\x07/, 'rar'],
  ['tar', /^.{257}ustar(\0| {2}\0)/s, 'tar', 'tgz'],
];

const BINARY_TABLES: Row[] = [
  ['an Arrow or Feather', /^(ARROW1\0|FEA1\0|\xff{4}..\0\0)/s, 'arrow', 'feather'],
  ['an ORC', /^ORC.{0,3}[\0-\x08]/s, 'orc'],
  ['an Avro', /^Obj\x01/, 'avro'],
  ['an encrypted Parquet', /^PARE..\0\0/s],
  ['an SQLite', /^SQLite format 3\0/, 'sqlite', 'sqlite3'],
  ['a DuckDB', /^.{8}DUCK.\0/s, 'duckdb'],
  ['a Python pickle', /^\x80[\x02-\x05]/, 'pkl', 'pickle'],
  ['a NumPy', /^\x93NUMPY/, 'npy'],
  ['an HDF5', /^\x89HDF/, 'h5', 'hdf5'],
  ['an R data', /^(RDX\d\n)?X\n\0\0\0/, 'rds', 'rdata'],
  ['a Stata', /^<stata_dta>/, 'dta'],
  ['an SPSS', /^\$FL[23]@/, 'sav'],
];
/* eslint-enable no-control-regex */

const GRAPHS: Row[] = [
  ['GraphML', /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<graphml\b/, 'graphml'],
  ['GEXF', /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<gexf\b/, 'gexf'],
  ['GML', /^((Creator |Version |#).*\r?\n)*\s*graph\s*\[\s/, 'gml'],
  ['Pajek', /^(%.*\r?\n|\*network\b.*\r?\n)*\*vertices\s+\d/i, 'net', 'paj'],
  ['dense Matrix Market', /^%%MatrixMarket matrix array/i],
  ['Graphviz', /^\s*(strict\s+)?(di)?graph\s+("[^"]*"\s*|\w+\s*)?\{/, 'dot', 'gv'],
];

const formatsOf = (rows: Row[], messageOf: (name: string) => string, isText = false): UnreadableFormat[] =>
  rows.map(([name, signature, ...extensions]) => ({
    signature,
    extensions,
    message: messageOf(name),
    isText,
  }));

const FORMATS = [
  ...formatsOf(ARCHIVES, (name) => `It is packed with ${name}. Unpack it first.`),
  ...formatsOf(BINARY_TABLES, (name) => `It is ${name} file. Export the table as CSV or plain Parquet.`),
  ...formatsOf(
    GRAPHS,
    (name) => `It is a ${name} file. Export its edges as follows.csv, with the header "follower,followee".`,
    true,
  ),
  ...formatsOf([['XML', /^(\xef\xbb\xbf)?\s*<\?xml\s/]], () => 'It is XML. Export the table as CSV.', true),
];

/** Refuses a file that starts like one of these formats, before its bytes can be taken for rows. */
export function checkIsReadable(start: Buffer): void {
  const text = start.toString('latin1', 0, 4096);
  const format = FORMATS.find(({ signature }) => signature.test(text));
  // Text in an unreadable format throws `MissingColumn`, the error that lets the import skip an optional table with a
  // warning. A file named like the users table may belong to another program.
  if (format) throw new (format.isText ? MissingColumn : FileFault)(format.message);
}

/** Names the format and its remedy if a file's extension is that of a format with no reader. */
export function unreadableByName(name: string): string | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  return FORMATS.find(({ extensions }) => extensions.includes(extension))?.message;
}

/** Returns one problem for each such format among these files, since a table may have thousands of parts. */
export function unreadableAmong(names: string[]): Problem[] {
  const problems = new Map<string, Problem>();
  for (const file of names) {
    const cause = unreadableByName(file);
    if (cause !== undefined && !problems.has(cause)) problems.set(cause, { file, cause });
  }
  return [...problems.values()];
}
