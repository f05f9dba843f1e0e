import { inAnyCase } from '../../input/parts/file-names';
import { marksLakeTable } from '../../input/parts/lake-tables';
import { isCalledLikeTable } from '../../input/preview/candidates';
import { leavesFolder } from '../../input/preview/confined-settings';
import { quote } from '../../input/problems';
import { badInput } from '../../model/errors';

export const SETTINGS_NAME = 'dataset.json';

const LONGEST_STEP_BYTES = 255;
const LONGEST_NAME_BYTES = 700;
const UNSAFE =
  process.platform === 'win32'
    ? /[\p{Cc}\\:*?"<>|]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu
    : /[\p{Cc}\\]/u;

const isSettings = (name: string) => inAnyCase([name], SETTINGS_NAME) !== undefined;

/** Returns the relative path under which a file is stored, and refuses a name that is unsafe. */
export function safeName(given: string): string {
  const steps = given.split('/').filter((step) => step !== '.');
  const isUnsafe = (step: string) =>
    step === '' || UNSAFE.test(step) || Buffer.byteLength(step) > LONGEST_STEP_BYTES;
  const isTooLong = Buffer.byteLength(given) > LONGEST_NAME_BYTES;
  const isInSettings = steps.length > 1 && isSettings(steps[0]);
  if (leavesFolder(given) || steps.length === 0 || steps.some(isUnsafe) || isTooLong || isInSettings)
    throw badInput(`A file cannot be called ${quote(given)}.`);
  return isSettings(steps[0]) ? SETTINGS_NAME : steps.join('/');
}

/** Strips the leading folders that all the names share, except a folder that is itself a table or a partition. */
export function withoutTopFolders(names: string[]): string[] {
  const top = /^([^/]+)\//.exec(names.at(0) ?? '')?.[1];
  if (top === undefined || !names.every((name) => name.startsWith(`${top}/`))) return names;
  const inside = names.map((name) => name.slice(top.length + 1));
  const isLakeTable = inside.some((name) => marksLakeTable(name.replace(/^metadata\//, '').split('/')[0]));
  // Files such as part-0.parquet keep their folder, because another table's files may have the same names and would
  // overwrite them.
  const holdsParts = inside.every((name) => /^(part-\d|_)[^/]*$/.test(name));
  const isTable = isCalledLikeTable(top) || isLakeTable || holdsParts;
  return isTable || top.includes('=') ? names : withoutTopFolders(inside);
}
