import type { FollowupSet } from '../analysis/followup-set';
import { fieldOf, type MeasureName, measureNamed, type MeasureValues } from '../analysis/measures';
import { formatTime } from '../model/iso-time';

export function identityOf({ view, origin }: FollowupSet) {
  const { ids, names } = view.snapshot.user;
  return { id: ids[origin.members[0]], name: names[origin.members[0]] };
}

/**
 * Arranges measures for `--json`: each gets its GraphQL field name, and the measures of the test against chance are
 * nested under `chanceTest`.
 */
export function measuresAsJson(values: Partial<MeasureValues>) {
  const [own, chanceTest]: Record<string, unknown>[] = [{}, {}];
  for (const name of Object.keys(values) as MeasureName[]) {
    const { of, type } = measureNamed(name);
    const value = values[name];
    const isTime = type === 'time' && typeof value === 'number';
    (of === 'chanceTest' ? chanceTest : own)[fieldOf(name)] = isTime ? formatTime(value) : value;
  }
  return Object.keys(chanceTest).length > 0 ? { ...own, chanceTest } : own;
}
