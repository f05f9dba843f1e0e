import { didYouMean } from '../../model/did-you-mean';
import { type RowSource, filledWidth, type TableFile } from '../formats/source';
import { COLUMN_LIMIT, MANY_COLUMNS } from '../limits';
import { mayBeValue, suggestValue } from '../money/value-role';
import { FileFault, MissingColumn, quote, quoteAll } from '../problems';
import { settingOf } from '../settings';
import { listedActions } from './action-lists';
import { warnOfActionColumn, unnamedReposts } from './action-role';
import { ColumnChoice, columnsCalled } from './column-choice';
import { holdsPages, fallbacksFor, takeUserList } from './role-evidence';
import { missingRole, optionsFor, rivalColumns } from './role-messages';
import type { TableSample } from './sample';
import { jsonByColumn } from './table-shapes';
import { warnOfTimeColumns, wholeTime } from './time-role';
import { bareName, type ColumnRole, namesOriginal, rolesOf, USER_LISTS } from './usual-names';

const isTimeRole = ({ name }: ColumnRole) => name === 'time' || name === 'since';

/** Decides which column has which role. Where the file is ambiguous, it throws an error that lists the options. */
class RoleFinder {
  constructor(
    private readonly choice: ColumnChoice,
    private readonly place: { line?: number },
  ) {}

  takeIgnored(names: string[]): void {
    this.choice.ignored.push(...names.flatMap((name) => this.named('ignore', name)));
  }

  takeGiven(role: ColumnRole, names: string[]): void {
    const { choice } = this;
    const key = `columns.${role.name}`;
    choice.roles[role.name] = names.map((name) => {
      const found = this.named(key, name);
      if (found.length > 1) this.refuse(rivalColumns(choice, role, found));
      // Only the `name` role may share a column with another role, because a user's handle can be both the id and the
      // name.
      if (role.name !== 'name' && !choice.isFree(found[0]))
        this.refuse(`${settingOf(choice.file.table, key)} names ${quote(name)}, which is in use.`);
      return found[0];
    });
  }

  infer(role: ColumnRole): void {
    const { choice } = this;
    const named = this.candidates(role).at(0) ?? [];
    if (role.name === 'action' && named.length > 0 && named.map(choice.label).every(namesOriginal))
      named.push(...[...choice.free(/^idstr$/), ...choice.free(/^id$/)].slice(0, 1));
    let found = this.combined(role, named);
    if (found.length === 0) found = this.combined(role, fallbacksFor(choice, role));
    const reposts = role.name === 'action' && found.length === 0 ? unnamedReposts(choice) : undefined;
    if (reposts !== undefined) this.refuse(reposts);
    // A log with a `via` (referrer) column may lack an action column, because all rows of a referral programme concern
    // one product.
    const mayLack = !role.required || (role.name === 'action' && choice.roles.via.length > 0);
    if (found.length === 0 && !mayLack) throw new MissingColumn(missingRole(choice, role), this.place);
    choice.roles[role.name] = found;
  }

  warnOfRivals(role: ColumnRole): void {
    const { choice } = this;
    const chosen = choice.roles[role.name];
    if (role.name === 'value') return chosen.length === 0 ? suggestValue(choice) : undefined;
    if (chosen.length === 0) return;
    const label = choice.label(chosen[0]);
    const isId = (other: string) => /id$|^id/.test(other) && `${other}str` !== bareName(label);
    const named = [...new Set(this.candidates(role).flat())];
    // The warning lists other columns that could have had this role. Apart from times, only id columns count, since
    // "username" beside "user_id" describes the same user and is no real alternative.
    const rivals = isTimeRole(role)
      ? warnOfTimeColumns(choice, role.name, named)
      : named.filter((column) => isId(bareName(choice.label(column))));
    if (role.name === 'action' && warnOfActionColumn(choice, rivals.length > 0, this.place)) return;
    if (rivals.length === 0) return;
    choice.file.warn(
      `${quote(label)} was read as "${role.name}", but ${quoteAll(rivals.map(choice.label))} could be too. ` +
        optionsFor(choice, role.name, [...rivals.slice(0, 3).map((rival) => [rival]), chosen]),
    );
  }

  private combined(role: ColumnRole, named: number[]): number[] {
    const found = isTimeRole(role) ? wholeTime(this.choice, named) : named.length > 1 ? undefined : named;
    return found ?? this.refuse(rivalColumns(this.choice, role, named));
  }

  private candidates(role: ColumnRole): number[][] {
    const tiers = this.choice.candidates(role);
    const fits = (column: number) =>
      role.name === 'value'
        ? mayBeValue(this.choice, column)
        : role.name !== 'via' || !holdsPages(this.choice, column);
    return tiers.map((tier) => tier.filter(fits)).filter(({ length }) => length);
  }

  private named(key: string, name: string): number[] {
    const { header, file } = this.choice;
    const found = columnsCalled(header, name);
    if (found.length > 0) return found;
    const asked = `${settingOf(file.table, key)} names ${quote(name)}`;
    return this.refuse(`${asked}, which is not among ${quoteAll(header)}.${didYouMean(name, header)}`);
  }

  private refuse(cause: string): never {
    throw new FileFault(cause, this.place);
  }
}

export function findRoles(source: RowSource, file: TableFile, sample: TableSample): ColumnChoice {
  const place = { line: source.headerLine };
  if (filledWidth(source.header) > COLUMN_LIMIT) throw new FileFault(MANY_COLUMNS, place);
  const choice = new ColumnChoice(source, sample, file);
  // A JSON file with no rows has no keys, so there are no columns to choose from.
  if (source.header.length === 0) return choice;
  const byColumn = jsonByColumn(choice, false);
  if (byColumn !== undefined) throw new MissingColumn(byColumn, place);
  const { columns = {}, ignore = [], undirected, verbatim } = file.settings;
  const finder = new RoleFinder(choice, place);
  const open: ColumnRole[] = [];
  for (const role of rolesOf(file.table, undirected)) {
    const given = columns[role.name];
    if (given === undefined) open.push(role);
    else finder.takeGiven(role, [given ?? []].flat());
  }
  finder.takeIgnored(ignore);
  for (const role of open.toReversed()) if (role.name in USER_LISTS && !verbatim) takeUserList(choice, role);
  // A log may lack an action column only if it has a `via` (referrer) column, so `via` is looked for before `action`.
  const rank = ({ name }: ColumnRole) => (name === 'user' ? 0 : name === 'via' ? 1 : 2);
  for (const role of open.toSorted((a, b) => rank(a) - rank(b)))
    if (!(role.name in choice.roles)) finder.infer(role);
  const listed = file.table === 'log' ? listedActions(choice) : undefined;
  if (listed !== undefined) throw new FileFault(listed, place);
  if (!verbatim) for (const role of open) finder.warnOfRivals(role);
  return choice;
}
