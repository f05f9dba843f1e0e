import { suggestWindow } from '../../analysis/chance';
import { everyonesActivity, everyonesDirectCounts, everyonesTests } from '../../analysis/loaders/everyone';
import { gather } from '../../analysis/keys';
import { ratio } from '../../model/numbers';
import { isRecorded, pValueOf, surplusOf, timingVerdict } from '../../statistics/chance-test';
import { testOfUser } from '../../statistics/test-everyone';
import type { PublishedRow, PublishedRows } from '../tables';
import { activityCells, rowsFor } from './dataset-rows';
import { inPasses } from './passes';
import type { PublishQuestion } from './question';

// Each pass reads every event once, and holds 24 MB for so many followups.
const PASS = { users: Infinity, followups: 2_000_000 };

/** The table of all influencers, by rank. */
export async function* influencerRows(question: PublishQuestion): AsyncGenerator<PublishedRows> {
  const { view, scope, window, ranking, progress } = question;
  const { network, user: catalog } = view.snapshot;
  const report = (done: number) => progress('Ranking', done, ranking.order.length);
  report(0);
  const [tests, { directCount, recordedCount }, activity, suggestedWindow] = await Promise.all([
    everyonesTests(view, scope, window),
    everyonesDirectCounts(view, scope),
    everyonesActivity(view),
    suggestWindow(view, window / 1e6),
  ]);
  const passes = inPasses(ranking, { ...PASS, ahead: view.shared.options.workers }, (users) =>
    view.scheduler.inWorker('summarizeInfluencers', network, scope, users, gather(ranking.followups, users)),
  );

  let ranked = 0;
  for await (const [users, { actionCount, followerCount, medianDelaySeconds }] of passes) {
    const firstRank = ranked + 1;
    const rows = rowsFor(users.entries(), ([place, user]): PublishedRow<'influencers'> => {
      const test = testOfUser(tests, user);
      return {
        influencer_id: catalog.ids[user],
        name: catalog.names[user],
        rank: firstRank + place,
        action_count: actionCount[place],
        follower_count: followerCount[place],
        followup_count: ranking.followups[user],
        followups_per_action: ratio(ranking.followups[user], actionCount[place]),
        direct_count: directCount[user],
        recorded_count: recordedCount[user],
        median_delay_seconds: medianDelaySeconds[place],
        ...activityCells(activity, user),
        window_seconds: window / 1e6,
        after_count: test.afterCount,
        before_count: test.beforeCount,
        expected_count: test.expectedCount,
        surplus: surplusOf(test),
        p_value: pValueOf(test),
        q_value: test.qValue,
        verdict: isRecorded(directCount[user], recordedCount[user]) ? 'RECORDED' : timingVerdict(test.qValue),
        suggested_window_seconds: suggestedWindow,
      };
    });
    yield { table: 'influencers', rows };
    report((ranked += users.length));
  }
}
