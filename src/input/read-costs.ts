import { stat, writeFile } from 'node:fs/promises';
import { ProxiError } from '../model/errors';
import { withCommas } from '../model/numbers';
import { splitAdvice } from './advice';
import { BadRows, SKIP_ADVICE } from './bad-rows';
import { requiredRolesIn } from './columns/column-choice';
import { bareName } from './columns/usual-names';
import { filledWidth, type TableFile } from './formats/source';
import { ValueColumn } from './money/value-column';
import { openParts, usableParts } from './parts/part-opener';
import { BadRow, badFile, FileFault, MissingColumn, quoteAll, toProblem } from './problems';
import { ScratchFolder } from './scratch-folder';
import type { FileSettings } from './settings';
import { TableReader } from './table-reader';
import { TextNumbering } from './text-numbering';

const PLAIN_FORM =
  'The safest form for fees is a UTF-8 CSV file with the columns "id" and "cost", and amounts such as 1200.50.';

/**
 * Removes advice about dataset.json and `--skip-bad-rows` from an error message, since neither applies to a file of
 * fees.
 */
function withoutRemedies(message: string): string {
  const text = splitAdvice(message)
    .map((part) => (typeof part === 'string' ? part : 'a setting in dataset.json'))
    .join('');
  const applies = (sentence: string) => !sentence.includes(' in dataset.json') && sentence !== SKIP_ADVICE;
  return text
    .split('\n')
    .map((line) =>
      line
        .split(/(?<=\.) (?=[A-Z])/)
        .filter(applies)
        .join(' '),
    )
    .join('\n')
    .replace('dataset.json names the currency', "the dataset's values are in")
    .trim();
}

async function readRows(table: TableReader, mostRows: number) {
  const [idColumns, costColumn] = [table.columnsOf('id'), table.columnsOf('cost').at(0)];
  const fees =
    costColumn === undefined ? null : { column: costColumn, amounts: new ValueColumn(table, costColumn) };
  const ids: string[] = [];
  await table.findFloatIds(idColumns, new TextNumbering('user'));
  await table.read((row) => {
    if (ids.length === mostRows)
      throw new FileFault(`It has more than the limit of ${withCommas(mostRows)} rows.`);
    const id = table.id(row, idColumns);
    if (fees) {
      const amount = fees.amounts.read(row);
      if (Number.isNaN(amount.value))
        throw new BadRow(
          'The fee is missing. Write 0 for no fee, or remove the row.',
          table.label(fees.column),
        );
      fees.amounts.push(row, amount);
    }
    ids.push(id);
  });
  if (table.report.rows + table.report.skipped === 0) throw new FileFault('It has no rows.');
  return { ids, costs: fees && Array.from(fees.amounts.finish().subarray(0, ids.length)) };
}

/** An open file of fees can be read several times, with settings that say how it is laid out. */
interface FeesFile {
  headerOf: () => Promise<{ header: string[]; isNamed: boolean }>;
  read: (settings?: FileSettings) => Promise<Rows>;
}

type Rows = Awaited<ReturnType<typeof readRows>> & {
  columns: string[];
  ignored: string[];
  warnings: string[];
};

interface Origin {
  name: string;
  /** Returns the file's path. A file that came in a request is first written to the scratch folder. */
  locate: (scratch: ScratchFolder) => Promise<string>;
  currency?: string;
  /** Only a file that came in a request has a limit on its rows. */
  mostRows?: number;
}

async function withFeesFile<Result>(
  origin: Origin,
  work: (file: FeesFile) => Promise<Result>,
): Promise<Result> {
  const { name, currency, mostRows = Infinity } = origin;
  const scratch = new ScratchFolder();
  try {
    const path = await origin.locate(scratch);
    const found = { name, path, bytes: (await stat(path)).size };
    const parts = await usableParts([found], scratch);
    // Parquet is unpacked whole before a row can be counted, so the limit on rows could not protect the server.
    if (origin.mostRows && parts[0].container === 'parquet')
      throw new FileFault('Parquet cannot be read here. Save it as CSV.');
    const open = async (settings?: FileSettings) => {
      const warnings: string[] = [];
      const warn = (message: string) => void warnings.push(`${name}: ${withoutRemedies(message)}`);
      const file: TableFile = { ...found, table: 'costs', settings: { currency, ...settings }, warn };
      return { file, warnings, source: await openParts(file, parts, scratch) };
    };
    return await work({
      async headerOf() {
        const { file, source } = await open();
        const isNamed = source.headerLine === undefined || requiredRolesIn(source.header, file) > 0;
        return { header: source.header.slice(0, filledWidth(source.header)), isNamed };
      },
      async read(settings) {
        const { file, source, warnings } = await open(settings);
        const badRows = new BadRows();
        const table = await TableReader.open(file, source, badRows, () => {});
        const rows = await readRows(table, mostRows);
        badRows.finish();
        const { roles, ignoredColumns } = table.report;
        const columns = settings?.header ? [] : roles.flatMap((role) => role.columns);
        return { ...rows, columns, ignored: ignoredColumns, warnings };
      },
    });
  } catch (error) {
    const { code, message } = error instanceof ProxiError ? error : badFile([toProblem(name, error)]);
    throw new ProxiError(code, `${withoutRemedies(message)}\n${PLAIN_FORM}`, { cause: error });
  } finally {
    scratch.remove();
  }
}

/** Reads a table of users and their fees, in any format that a dataset's tables may have. */
export function readCosts(path: string, currency?: string) {
  return withFeesFile({ name: path, locate: () => Promise.resolve(path), currency }, async (file) => {
    const { ids, costs, warnings } = await file.read();
    return { costs: ids.map((id, row) => ({ id, cost: costs?.[row] ?? 0 })), warnings };
  });
}

/** Reads a table by its header. The people may stand in a column of names, and the fees may be absent. */
async function readNamed(file: FeesFile, nameColumn?: string): Promise<Rows> {
  const byName = nameColumn === undefined ? [] : [{ id: nameColumn }];
  const choices = [{}, ...byName, ...[{}, ...byName].map((columns) => ({ ...columns, cost: null }))];
  let missing: unknown;
  for (const columns of choices) {
    try {
      const rows = await file.read({ columns });
      if (!rows.costs && rows.ignored.length > 0)
        rows.warnings.push(
          `No fees were read, because none of ${quoteAll(rows.ignored)} is a known name for them. If one holds the fees, call it "fee".`,
        );
      return rows;
    } catch (error) {
      if (!(error instanceof MissingColumn)) throw error;
      missing ??= error;
    }
  }
  throw missing;
}

const NAME_COLUMN = /^(full|display|influencer|creator|ambassador)?name$/;

interface ListOptions extends Pick<Origin, 'currency' | 'mostRows'> {
  /** Tells whether any of these texts is a user's id or name. */
  namesAnyone: (texts: string[]) => Promise<boolean>;
}

/**
 * Reads a list of people as it is pasted or mailed. Unlike a file of costs, it may lack the fees or the header.
 * With no header, the first column holds the people and the second their fees.
 */
export function readList(
  name: string,
  bytes: Uint8Array,
  { namesAnyone, ...options }: ListOptions,
): Promise<Rows> {
  const locate = async (scratch: ScratchFolder) => {
    const path = scratch.newPath();
    await writeFile(path, bytes);
    return path;
  };
  return withFeesFile({ name, locate, ...options }, async (file) => {
    const { header, isNamed } = await file.headerOf();
    const nameColumn = header.find((label) => NAME_COLUMN.test(bareName(label)));
    if (isNamed || nameColumn) return readNamed(file, nameColumn);
    // Amounts hold commas, so a tab or a semicolon in the first row is the real delimiter.
    const delimiter = ['\t', ';'].find((mark) => header.some((cell) => cell.includes(mark)));
    if (delimiter) return file.read({ header: ['id', 'cost'], delimiter });
    if (header.length > 2) return readNamed(file);
    if (header.length === 1) {
      // A line such as "User 12" is either one name, or an id and a fee. Only the dataset can tell.
      const names = await file.read({ header: ['id'], columns: { cost: null } });
      if (!header[0].includes(' ') || (await namesAnyone(names.ids))) return names;
    }
    return file.read({ header: ['id', 'cost'] });
  });
}
