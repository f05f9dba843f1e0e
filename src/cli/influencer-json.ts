import type { FollowupSet } from '../analysis/followup-set';
import { type MeasureName, measureNamed, type MeasureValues, plainValue } from '../analysis/measures';

export function identityOf({ view, origin }: FollowupSet) {
  const { ids, names } = view.snapshot.user;
  return { id: ids[origin.members[0]], name: names[origin.members[0]] };
}

/** Arranges an influencer's measures as `--json` prints them: those of the chance test go under `chanceTest`. */
export function measuresAsJson(values: Partial<MeasureValues>) {
  const [own, chanceTest]: Record<string, unknown>[] = [{}, {}];
  for (const name of Object.keys(values) as MeasureName[])
    (measureNamed(name).of === 'chanceTest' ? chanceTest : own)[name] = plainValue(
      name,
      values[name] ?? null,
    );
  return { ...own, chanceTest };
}
