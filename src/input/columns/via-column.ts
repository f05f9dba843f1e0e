import { NOBODY } from '../../model/tables';
import { isPlaceholder } from '../../model/values';
import { queryLines } from '../advice';
import { GrowingArray } from '../growing-array';
import { quote, quoteAll } from '../problems';
import type { TableReader } from '../table-reader';
import { TextNumbering } from '../text-numbering';
import { FLOAT_ID, withoutPoint } from './float-ids';
import { blankIds, MAYBE_SHARED } from './placeholder-ids';

/** Exports write these values for "nobody" when a column cannot be empty, but each could also be a real id. */
const MAYBE_NOBODY = new RegExp(
  String.raw`^\(?((0[0-]*|-1|-9+)(\.0)?|none|nil|nobody|false|direct|organic|self)\)?$|${MAYBE_SHARED.source}`,
  'i',
);

/**
 * Collects the log's `via` column, which names the user who referred each event. Three kinds of id can be judged only
 * once all rows are read, so they get temporary negative keys. `NA` means nobody unless a user has that id, `0` causes
 * a warning unless a user has that id, and `11.0` means 11 if the whole column is written that way.
 */
export class ViaColumn {
  private readonly keys = new GrowingArray(Int32Array);
  private readonly deferred = new TextNumbering('user');
  private allFloats = true;

  constructor(
    private readonly users: TextNumbering,
    private readonly table: TableReader,
  ) {}

  push(id: string): void {
    if (id === '') return this.keys.push(NOBODY);
    const isNone = id.length < 5 && isPlaceholder(id);
    if (!isNone) this.allFloats &&= FLOAT_ID.test(id);
    const isDeferred =
      !this.table.file.settings.verbatim && (isNone || this.allFloats || MAYBE_NOBODY.test(id));
    this.keys.push(isDeferred ? NOBODY - 1 - this.deferred.keyOf(id) : this.users.keyOf(id));
  }

  /** Returns the via key of each row, or null if no row names a user. */
  finish(): Int32Array | null {
    const { users, deferred } = this;
    const dropsPoint =
      this.allFloats && !deferred.texts.some((id) => FLOAT_ID.test(id) && users.find(id) !== undefined);
    const idOf = (text: string) => (dropsPoint ? withoutPoint(text) : text);
    const unknownIds = deferred.texts.filter(
      (text) => MAYBE_NOBODY.test(text) && !isPlaceholder(text) && !users.knows(idOf(text)),
    );
    if (unknownIds.length > 0) this.warnOf(unknownIds);
    const settled = deferred.texts.map((text) =>
      isPlaceholder(text) ? (users.find(text) ?? NOBODY) : users.keyOf(idOf(text)),
    );
    const keys = this.keys.finish();
    for (let row = 0; row < keys.length; row++)
      if (keys[row] < NOBODY) keys[row] = settled[NOBODY - 1 - keys[row]];
    return keys.some((key) => key !== NOBODY) ? keys : null;
  }

  private warnOf(unknownIds: string[]): void {
    const { table } = this;
    const [column] = table.columnsOf('via');
    const lines = queryLines(table.file, blankIds(table.choice, column, unknownIds));
    table.file.warn(
      `The column ${quote(table.label(column))} has ${quoteAll(unknownIds)}, which was read as a user, though no user ` +
        `with that id has a row. If it means nobody, ${lines}. If it is a user, give them a row in the log or the users.`,
    );
  }
}
