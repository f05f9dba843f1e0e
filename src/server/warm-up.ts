import { DEFAULT_TABLE, ExplanationTable } from '../analysis/explanation-table';
import { FollowupSet } from '../analysis/followup-set';
import { EVERYTHING } from '../cascades/scope';
import type { Services } from './services';

// The warm-up explains an influencer with at most this many followups, which is enough work for V8 to optimise the
// code, and little enough to be quick.
const MOST_FOLLOWUPS = 10_000;

/**
 * Mines one table before the server takes requests, so that the first visitor does not wait for Neo4j to plan
 * its queries. A failure is only logged, because the server works without it.
 */
export async function warmUp({ analyst, log }: Pick<Services, 'analyst' | 'log'>): Promise<void> {
  try {
    const view = await analyst.read();
    const { ranked, followups, user } = view.snapshot;
    const modest = ranked.find((key) => followups[key] <= MOST_FOLLOWUPS) ?? user.order.at(0);
    if (modest !== undefined)
      await ExplanationTable.mine(FollowupSet.ofInfluencer(view, modest, EVERYTHING), DEFAULT_TABLE);
  } catch (err) {
    log.warn({ err }, 'warming up failed');
  }
}
