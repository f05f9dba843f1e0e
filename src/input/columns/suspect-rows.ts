import { ignoreLines, queryLines } from '../advice';
import type { SourceRow } from '../formats/source';
import { quote } from '../problems';
import { sqlString } from '../queries/sql-text';
import type { TableKind } from '../settings';
import type { TableReader } from '../table-reader';
import { bareName } from './usual-names';

/** An exclusion rule recognises a cell which suggests that its row should not count, such as a status of "blocked". */
interface ExclusionRule {
  matches: (text: string) => boolean;
  /** Returns the SQL condition that keeps the rows which do not match, given the SQL for the column as text. */
  keepSql: (column: string) => string;
  meaning: string;
  /**
   * If true, the rule warns only when some rows match and others do not. For example, a column that is empty in every
   * row is merely unused, and says nothing about any one row.
   */
  needsContrast?: boolean;
}

type RuleMaker = (meaning: string) => ExclusionRule;

const negative: RuleMaker = (meaning) => ({
  matches: (text) => text.startsWith('-') && /^-[.,]?\d/.test(text),
  keepSql: (column) => `${column} NOT LIKE '-%'`,
  meaning,
});

const dated: RuleMaker = (meaning) => ({
  matches: (text) => /[1-9]/.test(text),
  keepSql: (column) => `${column} NOT SIMILAR TO '.*[1-9].*'`,
  meaning,
});

const undated: RuleMaker = (meaning) => ({
  matches: (text) => !/[1-9]/.test(text),
  keepSql: (column) => `${column} SIMILAR TO '.*[1-9].*'`,
  meaning,
  needsContrast: true,
});

const ACCEPTED_AT = /^((accepted|confirmed|approved)(at|on|date|time)|date(accepted|confirmed|approved))$/;

/**
 * Makes a rule that matches any of these words. Its SQL condition lists only the words that occurred, to stay short.
 */
function oneOf(list: string): RuleMaker {
  const words = new Set(list.split(/\s+/));
  return (meaning) => {
    const met = new Set<string>();
    return {
      matches(text) {
        const word = text.toLowerCase();
        if (words.has(word)) met.add(word);
        return words.has(word);
      },
      keepSql: (column) => `lower(${column}) NOT IN (${[...met].sort().map(sqlString).join(', ')})`,
      meaning,
    };
  };
}

const KIND = /(type|kind|status|state|relation(ship)?|event(name)?|action|sign|label|reaction|vote|verb)$/;
/**
 * Matches the names of columns in the follows table whose numbers may be the strength of a link: any name that does not
 * suggest a coordinate, a time zone, an id or a note.
 */
const MAY_BE_WEIGHT = /^(?!([xyz]|.*(lat|latitude|lon|lng|longitude|offset|zone|id|note|comment))$)/;
const [yes, no] = [oneOf('true t yes y 1'), oneOf('false f no n 0')];

/** Each entry gives a pattern for the bare column name, the rule for the column's cells, and the meaning of a match. */
const RULES: Partial<Record<TableKind, [RegExp, RuleMaker, string][]>> = {
  log: [
    [/^(sign|vote|votevalue|rating|like|polarity|feedback)$/, negative, 'a rejection'],
    [KIND, oneOf('dislike disliked downvote downvoted thumbs_down unlike'), 'a rejection'],
    [/^(is|has)?(liked|click|clicked|converted|purchased|adopted)$/, no, 'that the user did not act'],
  ],
  follows: [
    [MAY_BE_WEIGHT, negative, 'distrust'],
    [/sign$/, oneOf('-'), 'distrust'],
    [
      KIND,
      oneOf(`block blocked blocks mute muted unfollow unfollowed distrust foe enemy negative pending requested
        rejected declined removed deleted`),
      'no follow',
    ],
    [/^(is)?(active|accepted|confirmed|approved|trust|trusts|trusted)$/, no, 'no follow'],
    [/^(is)?(blocked|muted|pending|deleted|removed)$/, yes, 'no follow'],
    [
      /^(until|(unfollowed|unfriended|ended|deleted|removed)(at|on|date|time))$/,
      dated,
      'a follow that has ended',
    ],
    [ACCEPTED_AT, undated, 'a request that was never accepted'],
  ],
};

function rulesFor(table: TableKind, bareName: string): ExclusionRule[] {
  return (RULES[table] ?? []).flatMap(([names, make, meaning]) =>
    names.test(bareName) ? make(meaning) : [],
  );
}

/**
 * Watches the unused columns of a table for signs that some rows should not count, and advises a query to drop them.
 */
export class SuspectRows {
  private readonly watched: {
    column: number;
    rule: ExclusionRule;
    first?: { text: string; line: number };
    hasOthers?: boolean;
  }[];

  constructor(private readonly table: TableReader) {
    const nameOf = (column: number) => bareName(table.label(column));
    // An empty `since` normally means that the follow always existed. In a column such as `accepted_at` it may mean
    // that the request was never accepted, so that column is checked too.
    const since = table
      .columnsOf('since')
      .filter((column) => ACCEPTED_AT.test(nameOf(column)) && !table.isIgnored(column));
    this.watched = [...table.unusedColumns(), ...since].flatMap((column) =>
      rulesFor(table.file.table, nameOf(column)).map((rule) => ({ column, rule })),
    );
  }

  add({ cells, line }: SourceRow): void {
    for (const watch of this.watched) {
      const text = cells[watch.column] ?? '';
      if (typeof text === 'string' && watch.rule.matches(text)) watch.first ??= { text, line };
      else watch.hasOthers = true;
    }
  }

  /** Gives a single warning for all columns, because a table can have only one query. */
  warn(): void {
    const { file, label, choice } = this.table;
    const suspects = this.watched.flatMap(({ column, rule, first, hasOthers }) =>
      first && (hasOthers || !rule.needsContrast) ? { column, rule, ...first } : [],
    );
    if (suspects.length === 0) return;
    const causes = suspects.map(
      ({ column, rule, text, line }) =>
        `The column ${quote(label(column))} ${text ? `has ${quote(text)}` : 'is empty'} in line ${line}, which may mean ${rule.meaning}.`,
    );
    const conditions = suspects.map(({ column, rule }) => rule.keepSql(choice.sqlText(column)));
    file.warn(
      `${causes.join(' ')} Such rows were counted like all others. To leave them out, ` +
        `${queryLines(file, '*', conditions.join(' AND '))}. ` +
        `To keep them, ${ignoreLines(file, [...new Set(suspects.map(({ column }) => label(column)))])}.`,
    );
  }
}
