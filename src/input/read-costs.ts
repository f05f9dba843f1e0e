import { stat } from 'node:fs/promises';
import { ProxiError } from '../model/errors';
import { splitAdvice } from './advice';
import { BadRows, SKIP_ADVICE } from './bad-rows';
import type { TableFile } from './formats/source';
import { ValueColumn } from './money/value-column';
import { openParts, usableParts } from './parts/part-opener';
import { BadRow, badFile, FileFault, toProblem } from './problems';
import { ScratchFolder } from './scratch-folder';
import { TableReader } from './table-reader';
import { TextNumbering } from './text-numbering';

const PLAIN_FORM =
  'The safest form for fees is a UTF-8 CSV file with the columns "id" and "cost", and amounts such as 1200.50.';

/** The table reader's remedies are settings and flags for a dataset, and none of them applies to a file of fees. */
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

async function readRows(table: TableReader) {
  const [idColumns, [costColumn]] = [table.columnsOf('id'), table.columnsOf('cost')];
  const amounts = new ValueColumn(table, costColumn);
  const ids: string[] = [];
  await table.findFloatIds(idColumns, new TextNumbering('user'));
  await table.read((row) => {
    const id = table.id(row, idColumns);
    const amount = amounts.read(row);
    if (Number.isNaN(amount.value))
      throw new BadRow('The fee is missing. Write 0 for no fee, or remove the row.', table.label(costColumn));
    ids.push(id);
    amounts.push(row, amount);
  });
  if (table.report.rows + table.report.skipped === 0) throw new FileFault('It has no rows.');
  const costs = amounts.finish();
  return ids.map((id, row) => ({ id, cost: costs[row] }));
}

/** Reads a table of users and their fees, in any format that a dataset's tables may have. */
export async function readCosts(path: string, currency?: string) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(`${path}: ${withoutRemedies(message)}`);
  const scratch = new ScratchFolder();
  try {
    const found = { name: path, path, bytes: (await stat(path)).size };
    const file: TableFile = { ...found, table: 'costs', settings: { currency }, warn };
    const source = await openParts(file, await usableParts([found], scratch), scratch);
    const badRows = new BadRows();
    const costs = await readRows(await TableReader.open(file, source, badRows, () => {}));
    badRows.finish();
    return { costs, warnings };
  } catch (error) {
    const { code, message } = error instanceof ProxiError ? error : badFile([toProblem(path, error)]);
    throw new ProxiError(code, `${withoutRemedies(message)}\n${PLAIN_FORM}`, { cause: error });
  } finally {
    scratch.remove();
  }
}
