import { pluralize } from '../../model/numbers';
import { attributeName } from '../../model/values';
import { repeatsHeader, shapeChecker } from '../formats/row-shape';
import {
  filledWidth,
  type OnBytes,
  type RowSource,
  type SourceCell,
  type SourceRow,
  type TableFile,
} from '../formats/source';
import { COLUMN_LIMIT, MANY_COLUMNS } from '../limits';
import { FileFault, MissingColumn, type Problem, quote, quoteAll } from '../problems';
import { partitionOf } from './file-names';
import type { FoundFile } from './part-finder';

export interface OpenPart {
  file: FoundFile;
  source: RowSource;
}

interface PlacedPart extends OpenPart {
  /** Maps each of the part's columns to its index in the joined table. */
  columns: number[];
  /** Holds the values that the part's partition folders add to each of its rows. */
  partition: SourceCell[];
  /** Counts the lines in the earlier parts. It is known only once reading has reached this part. */
  linesBefore: number;
}

/** Adds the name of the part to a `FileFault`, and returns any other error unchanged. */
export function inPart(file: { name: string }, error: unknown): unknown {
  if (!(error instanceof FileFault)) return error;
  const Fault = error instanceof MissingColumn ? MissingColumn : FileFault;
  return new Fault(error.message, { file: file.name, ...error.place });
}

const isJson = ({ format }: RowSource) => format.startsWith('JSON');

/**
 * Reads several files as one table, matching their columns by name. Line numbers continue from each file to the next.
 */
export class JoinedParts implements RowSource {
  readonly format: RowSource['format'];
  readonly delimiter?: string;
  readonly header: string[] = [];
  readonly headerLine?: number;
  private readonly name: string;
  private readonly columnByName = new Map<string, number>();
  private readonly parts: PlacedPart[];

  constructor(parts: OpenPart[], { name, warn }: Pick<TableFile, 'name' | 'warn'>) {
    this.name = name;
    const [first] = parts;
    ({ format: this.format, delimiter: this.delimiter, headerLine: this.headerLine } = first.source);
    const placed = parts.map((part) => ({ ...part, columns: this.columnsOf(part.source) }));
    for (const part of placed) this.compare(part, placed[0], warn);
    this.parts = placed.map((part, index) => ({
      ...part,
      partition: this.partitionCells(part.file, part.columns),
      linesBefore: index === 0 ? 0 : Infinity,
    }));
    if (this.header.length > COLUMN_LIMIT) throw new FileFault(MANY_COLUMNS);
  }

  details(): string[] {
    const details = new Set(this.parts.flatMap(({ source }) => source.details()));
    return [...details, pluralize(this.parts.length, 'part')];
  }

  async *rows(onBytes?: OnBytes): AsyncGenerator<SourceRow[]> {
    let [line, bytesBefore] = [0, 0];
    for (const part of this.parts) {
      const { file, source, columns, partition } = part;
      const fits =
        partition.length === 0 &&
        columns.length === this.header.length &&
        columns.every((column, own) => column === own);
      const faultOf = shapeChecker(source);
      part.linesBefore = line;
      try {
        for await (const rows of source.rows((bytes) => onBytes?.(bytesBefore + bytes))) {
          for (const row of rows) {
            line = row.line += part.linesBefore;
            if (fits) continue;
            row.fault = faultOf(row);
            row.cells = repeatsHeader(source, row) ? this.header : this.rearranged(row.cells, part);
          }
          yield rows;
        }
      } catch (error) {
        throw inPart(file, error);
      }
      bytesBefore += file.bytes;
    }
  }

  locate(problem: Problem): Problem {
    const { line = 0, file } = problem;
    if (file !== this.name) return problem;
    const part = this.parts.findLast(({ linesBefore }) => linesBefore < line);
    return part ? { ...problem, file: part.file.name, line: line - part.linesBefore } : problem;
  }

  private columnOf(label: string, occurrence = 0): number {
    const key = `${occurrence} ${attributeName(label)}`;
    const column = this.columnByName.get(key) ?? this.header.push(label) - 1;
    this.columnByName.set(key, column);
    return column;
  }

  private columnsOf({ header }: RowSource): number[] {
    const names = header.slice(0, filledWidth(header)).map(attributeName);
    const earlier = (own: number) => names.slice(0, own).filter((name) => name === names[own]).length;
    return names.map((_, own) => this.columnOf(header[own], earlier(own)));
  }

  private partitionCells({ name }: FoundFile, ownColumns: number[]): SourceCell[] {
    const cells: SourceCell[] = [];
    for (const [label, value] of partitionOf(name)) {
      const column = this.columnOf(label);
      if (!ownColumns.includes(column)) cells[column] = value;
    }
    return cells;
  }

  private compare(
    { file, source, columns }: Pick<PlacedPart, 'file' | 'source' | 'columns'>,
    first: Pick<PlacedPart, 'file' | 'source' | 'columns'>,
    warn: (message: string) => void,
  ): void {
    const other = quote(first.file.name);
    const refuse = (cause: string) => new FileFault(cause, { file: file.name });
    if (source.format !== first.source.format && !(isJson(source) && isJson(first.source)))
      throw refuse(`It is ${source.format}, but ${other} is ${first.source.format}. Parts need one format.`);
    // JSON objects omit the keys that have no value, so JSON parts may differ in their columns without a warning.
    if (isJson(source)) return;
    const differing = this.header.filter((_, at) => columns.includes(at) !== first.columns.includes(at));
    if (differing.length === 0) return;
    if (!columns.some((column) => first.columns.includes(column))) {
      throw refuse(
        `Its columns ${quoteAll(source.header)} are not those of ${other}. Each part needs the table's header.`,
      );
    }
    warn(
      `The parts do not all have ${quoteAll(differing)}. Where a column is missing, it was read as empty.`,
    );
  }

  private rearranged(own: SourceCell[], { columns, partition }: PlacedPart): SourceCell[] {
    const cells = new Array<SourceCell>(this.header.length);
    for (let column = 0; column < partition.length; column++) cells[column] = partition[column];
    for (let at = 0; at < columns.length; at++) cells[columns[at]] = own[at];
    return cells;
  }
}
