import { LastActive, CompactBadges, VerdictBadge } from '../evidence/badges';
import { Link } from '../routing/navigation';
import { type CampaignRoute, toInfluencer } from '../routing/route';
import { userName } from '../text/names';
import { count } from '../text/numbers';
import { Bar, Legend } from '../ui/bar';
import { WideTable } from '../ui/wide-table';
import type { Seeds } from './seeds-query';

export const SEEDS_PANEL = {
  title: 'Seeds',
  about:
    'Any who were kept by hand come first. Each further seed is whoever adds the most followups to those before.',
};

export function SeedList({ route, seeds }: { route: CampaignRoute; seeds: Seeds }) {
  const members = seeds.members.nodes;
  const max = Math.max(...members.map(({ influencer }) => influencer.followupCount));
  return (
    <>
      <WideTable label="Seeds">
        <thead>
          <tr>
            <th class="number wide-only">Pick</th>
            <th class="seed-column">Seed</th>
            <th class="wide-only">Verdict</th>
            <th class="number wide-only">Last&nbsp;active</th>
            <th class="number wide-only">Followups</th>
            <td class="bar-cell wide-only" />
            <th class="number" title="Followups that no earlier seed has">
              Adds
            </th>
            <th class="number" title="Followups that no other seed has">
              Cost&nbsp;of losing
            </th>
            <td class="number control" />
          </tr>
        </thead>
        <tbody>
          {members.map(({ influencer, newFollowupCount, onlyFollowupCount }, at) => (
            <tr key={influencer.user.id} class={influencer.user.id === route.swap ? 'chosen' : undefined}>
              <td class="number muted wide-only">{at + 1}</td>
              <th scope="row">
                <Link to={toInfluencer(route, influencer.user.id)}>{userName(influencer.user)}</Link>
                <CompactBadges record={influencer} />
              </th>
              <td class="wide-only">
                <VerdictBadge record={influencer} />
              </td>
              <td class="number wide-only">
                <LastActive record={influencer} />
              </td>
              <td class="number wide-only">{count(influencer.followupCount)}</td>
              <td class="wide-only">
                <Bar value={influencer.followupCount} solid={newFollowupCount} max={max} />
              </td>
              <td class="number">
                <strong>{count(newFollowupCount)}</strong>
              </td>
              <td class="number">{count(onlyFollowupCount)}</td>
              <td class="number control">
                <Link
                  class="button small"
                  to={{ ...route, swap: influencer.user.id }}
                  aria-label={`Swap ${userName(influencer.user)}`}
                >
                  Swap
                </Link>
              </td>
            </tr>
          ))}
        </tbody>
      </WideTable>
      <div class="wide-only">
        <Legend items={{ solid: 'Adds', pale: 'Already brought by an earlier seed' }} />
      </div>
      {members.length < route.count && (
        <p class="note">
          There are fewer seeds than you asked for, as nobody else who can be picked adds a followup.
        </p>
      )}
    </>
  );
}
