import { isPlaceholder } from '../../model/values';
import { fileLines } from '../advice';
import type { SourceRow } from '../formats/source';
import { BadRow, quote } from '../problems';
import type { TableReader } from '../table-reader';
import type { TextNumbering } from '../text-numbering';
import { namesUserList } from './usual-names';
import { holdsBareLists, parseWrittenList } from './written-list';

const SEPARATORS = [',', ';', '|', '\u0002', ' '];
const ID_KEYS = ['id_str', 'id', 'user_id', 'did', 'username', 'screen_name', 'handle', 'login', 'name'];

const partsOf = (text: string, separator: string) =>
  text.split(separator).flatMap((part) => part.trim() || []);

/**
 * Reads the follower or the followee column, whose cells may each list several users. An id may itself contain a
 * comma or a pipe, so the ids that are already known decide whether a character separates a list.
 */
export class UserColumn {
  private readonly columns: number[];
  private readonly label: string;
  private readonly candidates: string[];
  private readonly separators = new Set<string>();
  private readonly occursInIds = new Map<string, boolean>();
  private readonly isBare: boolean;
  /** In a column of lists an empty cell is an empty list. In any other column it makes the row bad. */
  private holdsLists: boolean;
  private hasWarned = false;

  constructor(
    private readonly table: TableReader,
    private readonly role: 'follower' | 'followee',
    private readonly users: TextNumbering,
  ) {
    const { listSeparator, verbatim } = table.file.settings;
    this.columns = table.columnsOf(role);
    const [column] = this.columns;
    this.label = table.label(column);
    this.candidates = verbatim || listSeparator === '' ? [] : [listSeparator ?? [], SEPARATORS].flat();
    const texts = table.sample.textsIn(column);
    this.isBare = texts.length > 0 && holdsBareLists(texts);
    this.holdsLists =
      namesUserList(this.label) || table.sample.rows.some((row) => Array.isArray(row[column]));
    for (const text of texts)
      if (users.find(text) === undefined && (this.listIn(text) ?? this.suspectedSeparator(text)))
        this.holdsLists = true;
  }

  /**
   * Returns the key of a known user, or else the ids in the cell. New ids get no key here, because another cell may
   * still make the row bad.
   */
  read(row: SourceRow): number | string[] {
    const cell = row.cells[this.columns[0]];
    if (typeof cell === 'object') return this.checked(cell);
    if (this.holdsLists && !cell) return [];
    const id = this.table.id(row, this.columns);
    const key = this.users.find(id);
    if (key !== undefined) return key;
    if (this.holdsLists && isPlaceholder(id)) return [];
    const list = this.listIn(id);
    if (!list) this.warnIfList(id);
    return list ? this.checked(list) : [id];
  }

  private checked(ids: string[]): string[] {
    if (!ids.every((id) => id.isWellFormed())) throw new BadRow('An id is not valid Unicode.', this.label);
    return ids.filter((id) => id !== '');
  }

  private listIn(text: string): string[] | null {
    if (this.candidates.length === 0) return null;
    const written = parseWrittenList(text, this.isBare, ID_KEYS);
    if (written) return written;
    const separator = this.candidates.find((mark) => text.includes(mark) && this.separates(mark, text));
    return separator === undefined ? null : partsOf(text, separator);
  }

  private separates(mark: string, text: string): boolean {
    if (this.separators.has(mark)) return true;
    const parts = partsOf(text, mark);
    const known = parts.filter((part) => this.users.find(part) !== undefined).length;
    const isSpace = mark === ' ';
    const isNamed = namesUserList(this.label) && (!isSpace || /^[\d ]+$/.test(text));
    const isLikely =
      isNamed || mark === this.table.file.settings.listSeparator || known >= (isSpace ? parts.length : 1);
    if ((known >= 2 && !isSpace) || (isLikely && !this.isInIds(mark))) this.separators.add(mark);
    return this.separators.has(mark);
  }

  private isInIds(mark: string): boolean {
    let occurs = this.occursInIds.get(mark);
    if (occurs === undefined) {
      const [other] = this.table.columnsOf(this.role === 'follower' ? 'followee' : 'follower');
      const hasMark = (id: string) => id.includes(mark);
      occurs = this.users.texts.some(hasMark) || this.table.sample.textsIn(other).some(hasMark);
      this.occursInIds.set(mark, occurs);
    }
    return occurs;
  }

  private suspectedSeparator(id: string): string | undefined {
    const mark = this.candidates.find((candidate) => id.includes(candidate) && !this.isInIds(candidate));
    return mark === ' ' && !/^[\d ]+$/.test(id) ? undefined : mark;
  }

  private warnIfList(id: string): void {
    const mark = this.hasWarned ? undefined : this.suspectedSeparator(id);
    if (mark === undefined) return;
    const { file } = this.table;
    this.hasWarned = true;
    file.warn(
      `${quote(id)} in the column ${quote(this.label)} was read as one user. If it lists several, ` +
        `${fileLines(file, { listSeparator: mark })}. If it is one, ${fileLines(file, { listSeparator: '' })}.`,
    );
  }
}
