import type { Dataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import type { CampaignRoute } from '../routing/route';
import { idsOf, type Named } from '../text/names';
import { endOf, isoDate, millisOf } from '../text/times';

/**
 * The default split date is measured from the seeds' first followup. The dataset's first time would not do, because
 * one misdated event can move it back by decades.
 */
export const FIRST_FOLLOWUP = graphql(`
  query FirstFollowup($ids: [ID!], $scope: Scope) {
    group(ids: $ids, scope: $scope) {
      followups(first: 1) {
        nodes {
          time
        }
      }
    }
  }
`);

/** Returns the id of the seed chosen for the comparison of rows, or the ids of all seeds if none is chosen. */
export function checkedIds({ check }: CampaignRoute, seeds: Named[]): string[] {
  const ids = idsOf(seeds);
  return check !== undefined && ids.includes(check) ? [check] : ids;
}

/**
 * Returns the date on which the later period starts. Unless the user chose one, that date lies halfway between the
 * seeds' first followup and the end of the scope.
 */
export function splitOf(
  { scope, split }: CampaignRoute,
  dataset: Dataset,
  first?: string,
): string | undefined {
  const end = endOf(scope, dataset);
  return split ?? (first && end ? isoDate((millisOf(first) + millisOf(end)) / 2) : undefined);
}

/** Returns the scopes of the earlier and the later period, or undefined if the split date lies outside the scope. */
export function periodsOf({ scope }: CampaignRoute, split: string | undefined) {
  if (!split) return undefined;
  const isInside =
    (!scope.from || millisOf(scope.from) < millisOf(split)) &&
    (!scope.until || millisOf(split) < millisOf(scope.until));
  return isInside
    ? { split, earlier: { ...scope, until: split }, later: { ...scope, from: split } }
    : undefined;
}

export type Periods = NonNullable<ReturnType<typeof periodsOf>>;
