import { posix } from 'node:path';
import { bareName, rolesOf } from '../columns/usual-names';
import { hasTableExtension, isTextOrWorkbook, stemOf, unnumberedStemOf } from '../parts/file-names';
import type { TableName } from '../settings';
import type { Candidate } from './candidates';
import type { TableHead } from './table-head';

/** Describes a candidate that is not yet assigned to a table. Its `head` is missing if it cannot be opened. */
export interface Unassigned extends Candidate {
  head?: TableHead;
}

const TABLES = ['log', 'follows', 'users', 'actions'] as const;

const ownName = ({ name, sheet }: Candidate) => sheet?.trim() ?? posix.basename(name);
const sizeOf = ({ files }: Candidate) => files.reduce((sum, { bytes }) => sum + bytes, 0);
const headerOf = ({ head }: Unassigned) => JSON.stringify(head?.header.toSorted());

/** Tells whether a candidate's columns clearly identify it as this table. */
function fits(candidate: Unassigned, table: TableName): boolean {
  const { head } = candidate;
  if (!head || head.header.length === 0) return false;
  if (table === 'follows') return head.rolesAs(table, { undirected: true }) !== null;
  const hasColumnFor = ({ name, tiers }: ReturnType<typeof rolesOf>[number]) =>
    head.header.some((column) => [name, ...tiers.flat()].includes(bareName(column)));
  // `rolesAs` returns null for a log with an ambiguity, such as two time columns. The file still counts as a log if its
  // header has a usual name for every required column.
  if (table === 'log')
    return (
      head.rolesAs(table, {}) !== null || rolesOf(table).every((role) => !role.required || hasColumnFor(role))
    );
  const isListOf = (side: TableName) => {
    const id = head.rolesAs(side, {})?.id[0];
    return id !== undefined && head.sample.isAllDifferent(id);
  };
  const isHinted = ownName(candidate).toLowerCase().includes(table.slice(0, -1));
  return isListOf(table) && (isHinted || !isListOf(table === 'users' ? 'actions' : 'users'));
}

/**
 * Finds the candidates that are named after a table. A file such as users.json may be unrelated, so it must also have
 * the table's columns.
 */
function calledLike(table: TableName, candidates: Unassigned[]): Unassigned[] {
  const isSure = (one: Unassigned) => one.sheet !== undefined || isTextOrWorkbook(one.name);
  const mayBe = (one: Unassigned) => table === 'log' || table === 'follows' || one.head?.rolesAs(table, {});
  const called = candidates.filter((one) => stemOf(ownName(one)) === table);
  const exact = called.find(isSure) ?? called.find(mayBe);
  if (exact) return [exact];
  const isNumbered = (one: Unassigned) =>
    hasTableExtension(one.name) && unnumberedStemOf(ownName(one)) === table;
  return withItsParts(candidates.filter((one) => isNumbered(one) && !called.includes(one)));
}

/**
 * Returns the largest candidate and the others with the same columns. Different sheets are never joined into one
 * table.
 */
function withItsParts(candidates: Unassigned[]): Unassigned[] {
  const largest = candidates.toSorted((a, b) => sizeOf(b) - sizeOf(a)).at(0);
  return candidates.filter(
    (one) => one.sheet === largest?.sheet && headerOf(one) === headerOf(largest ?? one),
  );
}

/** Finds files for the tables that have none: first by their names, and then by their columns. */
export function proposeTables(vacant: TableName[], candidates: Unassigned[]): Map<TableName, Candidate[]> {
  const proposed = new Map<TableName, Candidate[]>();
  let left = candidates;
  const byColumns = (table: TableName) => withItsParts(left.filter((one) => fits(one, table)));
  const byWorkbookName = (table: TableName) =>
    withItsParts(left.filter(({ name, head }) => head && stemOf(name) === table));
  for (const find of [
    (table: TableName) => calledLike(table, left),
    byColumns,
    (table: TableName) => byWorkbookName(table).filter(({ sheet }) => sheet !== undefined),
  ]) {
    for (const table of TABLES.filter((name) => vacant.includes(name) && !proposed.has(name))) {
      const found = find(table);
      if (found.length > 0) proposed.set(table, found);
      left = left.filter((one) => !found.includes(one));
    }
  }
  return proposed;
}
