import { firstPlace } from '../../model/ordering';
import type { Follows } from '../../model/tables';
import type { SourceRow } from '../formats/source';
import { GrowingArray } from '../growing-array';
import { DISTINCT_LIMIT } from '../limits';
import type { TableReader } from '../table-reader';
import { bareName } from './usual-names';

/** Each entry pairs a column name with the values in that column that mark a link as going both ways. */
const MARKS: [RegExp, RegExp][] = [
  [/^((edge|link)?type|direction)$/, /^(undirected|mutual|bidirectional|reciprocal|both)$/i],
  [/^(is)?(undirected|mutual|bidirectional|reciprocal|reciprocated)$/, /^(true|t|yes|y|1)$/i],
  [/^(is)?directed$/, /^(false|f|no|n|0)$/i],
];

/** Adds the reverse of each follow that a column marks as mutual, as Gephi's `Type` column does with `Undirected`. */
export class MutualRows {
  private readonly marks: { column: number; values: RegExp }[];
  private readonly rows = new GrowingArray(Uint32Array);

  constructor(private readonly table: TableReader) {
    this.marks = (table.file.settings.undirected ? [] : table.unusedColumns()).flatMap((column) =>
      MARKS.filter(([name]) => name.test(bareName(table.label(column)))).map(([, values]) => ({
        column,
        values,
      })),
    );
  }

  /** Records the follow with this index as mutual, if its row marks it so. */
  add({ cells }: SourceRow, follow: number): void {
    for (const { column, values } of this.marks)
      if (values.test(String(cells[column]))) return this.rows.push(follow);
  }

  /**
   * Returns the follows plus the reverse of each mutual follow. A reverse that has its own row keeps that row's
   * `since`.
   */
  complete(follows: Follows): Follows {
    const marked = this.rows.finish();
    if (marked.length === 0) return follows;
    const { report, label } = this.table;
    const columns = this.marks.map(({ column }) => label(column));
    report.roles.push({ role: 'direction', columns });
    report.ignoredColumns = report.ignoredColumns.filter((name) => !columns.includes(name));

    const { follower, followee, since } = follows;
    const pairs = Float64Array.from(follower, (key, row) => key * DISTINCT_LIMIT + followee[row]).sort();
    const missing = marked.filter((row) => {
      const back = followee[row] * DISTINCT_LIMIT + follower[row];
      return pairs[firstPlace(0, pairs.length, (at) => pairs[at] >= back)] !== back;
    });
    const length = follower.length + missing.length;
    const all = {
      follower: new Uint32Array(length),
      followee: new Uint32Array(length),
      since: new Float64Array(length),
    };
    for (const key of ['follower', 'followee', 'since'] as const) all[key].set(follows[key]);
    missing.forEach((row, at) => {
      all.follower[follower.length + at] = followee[row];
      all.followee[follower.length + at] = follower[row];
      all.since[follower.length + at] = since[row];
    });
    return all;
  }
}
