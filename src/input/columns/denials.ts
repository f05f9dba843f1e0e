import { sqlString } from '../queries/sql-text';
import type { TableKind } from '../settings';

/** A way in which a column with no role says that a row is not the follow or the event that it seems. */
export interface Denial {
  denies: (text: string) => boolean;
  /** The SQL condition that keeps the other rows, given the column as text. */
  keeps: (column: string) => string;
  meaning: string;
  /** A column that is empty throughout is merely unused, so an empty cell counts only beside a filled one. */
  needsContrast?: boolean;
}

type DenialMaker = (meaning: string) => Denial;

const negative: DenialMaker = (meaning) => ({
  denies: (text) => text.startsWith('-') && /^-[.,]?\d/.test(text),
  keeps: (column) => `${column} NOT LIKE '-%'`,
  meaning,
});

const dated: DenialMaker = (meaning) => ({
  denies: (text) => /[1-9]/.test(text),
  keeps: (column) => `${column} NOT SIMILAR TO '.*[1-9].*'`,
  meaning,
});

const undated: DenialMaker = (meaning) => ({
  denies: (text) => !/[1-9]/.test(text),
  keeps: (column) => `${column} SIMILAR TO '.*[1-9].*'`,
  meaning,
  needsContrast: true,
});

export const ACCEPTED_AT =
  /^((accepted|confirmed|approved)(at|on|date|time)|date(accepted|confirmed|approved))$/;

/** The condition names only the words that were met. */
function oneOf(list: string): DenialMaker {
  const words = new Set(list.split(/\s+/));
  return (meaning) => {
    const met = new Set<string>();
    return {
      denies(text) {
        const word = text.toLowerCase();
        if (words.has(word)) met.add(word);
        return words.has(word);
      },
      keeps: (column) => `lower(${column}) NOT IN (${[...met].sort().map(sqlString).join(', ')})`,
      meaning,
    };
  };
}

const KIND = /(type|kind|status|state|relation(ship)?|event(name)?|action|sign|label|reaction|vote|verb)$/;
/** Beside a follow, any number is taken for its strength, except places, zones and ids. */
const NO_PLACE = /^(?!([xyz]|.*(lat|latitude|lon|lng|longitude|offset|zone|id|note|comment))$)/;
const [yes, no] = [oneOf('true t yes y 1'), oneOf('false f no n 0')];

/** By table: the bare names of the columns, what in them denies a row, and what that would mean. */
const DENIALS: Partial<Record<TableKind, [RegExp, DenialMaker, string][]>> = {
  log: [
    [/^(sign|vote|votevalue|rating|like|polarity|feedback)$/, negative, 'a rejection'],
    [KIND, oneOf('dislike disliked downvote downvoted thumbs_down unlike'), 'a rejection'],
    [/^(is|has)?(liked|click|clicked|converted|purchased|adopted)$/, no, 'that the user did not act'],
  ],
  follows: [
    [NO_PLACE, negative, 'distrust'],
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

export function denialsIn(table: TableKind, bareName: string): Denial[] {
  return (DENIALS[table] ?? []).flatMap(([names, make, meaning]) =>
    names.test(bareName) ? make(meaning) : [],
  );
}
