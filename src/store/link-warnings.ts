import { type Projection, propagationCount } from '../cascades/projection';
import { fileLines } from '../input/advice';
import type { DatasetSettings } from '../input/settings';
import { withCommas } from '../model/numbers';
import type { PreparedDataset } from './prepare-dataset';

// Proxi warns if more than this share of the possible links between events cannot be made, as when a `via` names a user
// with no earlier event. A fault in the exported files is then a likelier cause than chance.
const MANY = 0.2;

/**
 * Counts the events whose `via` (the referring user) is the event's own user. Some exports mark original posts that
 * way, so these events cause no warning.
 */
function ownViaCount(projection: Projection): number {
  let count = 0;
  for (const { user, via } of projection) {
    if (via) for (let event = 0; event < via.length; event++) if (via[event] === user[event]) count++;
  }
  return count;
}

function isAnyActionShared(projection: Projection): boolean {
  return projection.some(({ eventStart }) =>
    eventStart.some((start, slot) => slot > 0 && start - eventStart[slot - 1] > 1),
  );
}

/** Warns if few or none of the events could be linked, which shows only after the files have been read. */
export function warningsAboutLinks(
  { snapshot: { projection }, leftovers }: PreparedDataset,
  { files }: DatasetSettings,
  isOneAction = false,
): string[] {
  const propagations = propagationCount(projection);
  const { equalTimes } = leftovers;
  const ownVias = leftovers.idleVias > 0 ? ownViaCount(projection) : 0;
  const [vias, idleVias] = [leftovers.vias - ownVias, leftovers.idleVias - ownVias];
  const noVia = fileLines({ table: 'log', settings: files?.log ?? {} }, { columns: { via: null } });
  const viaAdvice = isOneAction
    ? 'Give each referrer a row of their own, with the time at which they joined and an empty via.'
    : `Add the original posts to the log, under the same action ids as their reposts. If the column does not name users, ${noVia}.`;
  return [
    propagations === 0 &&
      'Nothing propagated, so there are no influencers. ' +
        (isAnyActionShared(projection)
          ? 'Check that the follows and the log use the same user ids, and that follower and followee are not swapped.'
          : 'No two users share an action. Check that "action" is the thing acted on, and not an id of the row itself.'),
    idleVias > MANY * vias &&
      `${withCommas(idleVias)} of ${withCommas(vias)} events name a "via" user who has no earlier event of that action, so the via links nobody. ` +
        viaAdvice,
    equalTimes > MANY * (equalTimes + propagations) &&
      `In ${withCommas(equalTimes)} of ${withCommas(equalTimes + propagations)} cases a follower acted at the very same time as their followee, which never counts as influence. The times may be too coarse.`,
  ].filter((doubt) => doubt !== false);
}
