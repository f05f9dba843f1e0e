import { formatTime } from '../model/iso-time';
import { formatValue, pluralize } from '../model/numbers';
import type { Micros } from '../model/tables';
import { quote, quoteAll } from './problems';
import type { TableKind } from './settings';

export interface FileReport {
  table: TableKind;
  file: string;
  /** Lists the file's format, followed by details such as its encoding, delimiter or sheet. */
  format: string[];
  headerLine?: number;
  /** Counts the good rows, including those that were merged. */
  rows: number;
  /** Counts the rows of users or actions that repeat the id of an earlier row. */
  merged: number;
  skipped: number;
  repeatedHeaders: number;
  roles: { role: string; columns: string[] }[];
  /** An attribute's `note` says how its values were converted, for example from decimal commas. */
  attributes: { name: string; note?: string }[];
  ignoredColumns: string[];
  times?: { format: string; first: Micros; last: Micros };
  /** `currencyMark` is the sign or code that the amounts were written with. */
  values?: { format: string; total: number; currencyMark?: string };
}

export interface ImportReport {
  files: FileReport[];
  ignoredFiles: string[];
  warnings: string[];
}

function describeFile(report: FileReport): string[] {
  const {
    headerLine = 1,
    rows,
    merged,
    skipped,
    repeatedHeaders,
    roles,
    attributes,
    ignoredColumns,
    times,
    values,
  } = report;
  const counts = [
    `${pluralize(rows, 'row')} read`,
    merged > 0 && `${pluralize(merged, 'row')} merged by id`,
    skipped > 0 && `${pluralize(skipped, 'bad row')} skipped`,
    repeatedHeaders > 0 && `${pluralize(repeatedHeaders, 'repeated header')} skipped`,
    headerLine > 1 && `header in line ${headerLine}`,
  ];
  const describeRole = ({ role, columns }: FileReport['roles'][number]) =>
    columns.join() === role
      ? role
      : `${columns.map(quote).join(role === 'time' || role === 'since' ? ' and ' : ' or ')} as ${role}`;
  const describeAttribute = ({ name, note }: FileReport['attributes'][number]) =>
    note ? `${quote(name)} (${note})` : quote(name);
  return [
    `${report.file} (${report.format.join(', ')}): ${counts.filter(Boolean).join(', ')}`,
    roles.length > 0 && `  columns: ${roles.map(describeRole).join(', ')}`,
    attributes.length > 0 && `  attributes: ${attributes.map(describeAttribute).join(', ')}`,
    ignoredColumns.length > 0 && `  ignored columns: ${quoteAll(ignoredColumns)}`,
    times !== undefined &&
      `  times: ${times.format}, from ${formatTime(times.first)} to ${formatTime(times.last)}`,
    values !== undefined &&
      `  values: ${values.format}, ${formatValue(values.total, values.currencyMark)} in all`,
  ].filter((line) => line !== false);
}

/** Returns the lines of the import summary, without the warnings. */
export function describeReport({ files, ignoredFiles }: ImportReport): string[] {
  const lines = files.flatMap(describeFile);
  return ignoredFiles.length > 0 ? [...lines, `Ignored files: ${quoteAll(ignoredFiles)}`] : lines;
}
