import { posix } from 'node:path';
import { hasTableExtension } from '../parts/file-names';
import { type Candidate, isCalledLikeTable, unlessBadFile } from './candidates';
import { TableHead } from './table-head';

/** If a folder has more similarly named files than this, they are taken for parts without being opened. */
const MOST_COMPARED = 20;

/** The parts that a data warehouse writes may have no header, so their first lines cannot be compared. */
const isWarehousePart = (name: string) => !hasTableExtension(name) || /^part-\d/.test(posix.basename(name));

const areMostlyAlike = (one: string[], other: string[]) =>
  2 * one.filter((column) => other.includes(column)).length > Math.max(one.length, other.length);

/**
 * Splits a folder into its files if their headers differ. `export.csv` and `export (1).csv` are named like parts of
 * one table, but may be two tables.
 */
export async function splitIfMixed(candidate: Candidate): Promise<Candidate[]> {
  const { name, files } = candidate;
  if (files.length < 2 || files.length > MOST_COMPARED) return [candidate];
  if (isCalledLikeTable(name) || files.some((file) => isWarehousePart(file.name))) return [candidate];
  const singles = files.map((file) => ({ name: file.name, files: [file] }));
  const headers: string[][] = [];
  for (const single of singles) {
    const head = await TableHead.of(single, 'log', {}).catch(unlessBadFile(null));
    if (head?.header.length) headers.push(head.header);
  }
  return headers.every((header) => areMostlyAlike(header, headers[0])) ? [candidate] : singles;
}
