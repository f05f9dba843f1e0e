import { fileLines, queryLines, selectReplacing } from '../advice';
import type { TableReader } from '../table-reader';

const UNIT = /(?<![a-z])(minute|hour|day|week|month|quarter|year)s?(?![a-z])/;
/** Simulations and surveys count time in these units, but do not say how long one unit is. */
const STEP = /(?<![a-z])(?:time)?(step|tick|round|period|wave|turn|iteration)s?(?![a-z])/;

/** Returns a warning for a time column of small numbers, if its name suggests a unit other than seconds. */
export function countedTimeWarning(table: TableReader, column: number): string | undefined {
  const name = table
    .label(column)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
  const [unit, step] = [UNIT.exec(name)?.[1], STEP.exec(name)?.[1]];
  if ((unit ?? step) === undefined || /(?<![a-z])sec(ond)?s?(?![a-z])/.test(name)) return undefined;
  const select = selectReplacing(
    table.choice.path(column),
    (count) => `TIMESTAMP '1970-01-01' + INTERVAL 1 ${unit ?? 'day'} * ${count}::DOUBLE`,
  );
  return (
    "was read as a count of seconds, which keeps the order but decides the delays and the chance test's window. " +
    `${unit ? `If it counts ${unit}s` : `If a ${step} is a day`}, ${queryLines(table.file, select)}, and convert the other table's times too ` +
    `if they count the same. To keep seconds, ${fileLines(table.file, { timeFormat: 'seconds' })}.`
  );
}
