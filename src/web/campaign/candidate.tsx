import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { LastActive, CompactBadges, VerdictBadge } from '../evidence/badges';
import { TRACK_RECORD } from '../evidence/track-record';
import { Link } from '../routing/navigation';
import { type CampaignRoute, globalFiltersOf, toInfluencer } from '../routing/route';
import { type Named, userName } from '../text/names';
import { count, percent, signed } from '../text/numbers';

const TOGETHER = graphql(
  `
    query Together($id: ID!, $ids: [ID!], $scope: Scope, $windowSeconds: Float) {
      influencer(id: $id, scope: $scope) {
        ...TrackRecord
      }
      group(ids: $ids, scope: $scope) {
        followupCount
      }
    }
  `,
  [TRACK_RECORD],
);

interface CandidateProps {
  user: Named;
  /** The similarity is undefined for a candidate who is not among the closest matches to the outgoing seed. */
  similarity: number | undefined;
  isStrongest: boolean;
  /** The campaign has this many followups before the swap. */
  present: number;
  swapped: CampaignRoute;
}

export function Candidate({ user, similarity, isStrongest, present, swapped }: CandidateProps) {
  const answer = useQuery(
    TOGETHER,
    { id: user.id, ids: swapped.keep, ...globalFiltersOf(swapped) },
    { slow: true },
  );
  const together = answer.data?.group.followupCount;
  const record = answer.data?.influencer;
  const pending = answer.error ? (
    <button class="button small quiet" title={answer.error.message} onClick={answer.retry}>
      Try again
    </button>
  ) : (
    '…'
  );
  return (
    <tr aria-busy={answer.isLoading}>
      <th scope="row">
        <Link to={toInfluencer(swapped, user.id)}>{userName(user)}</Link>
        {isStrongest && <span class="note"> ·&nbsp;adds&nbsp;the&nbsp;most</span>}
        {record && <CompactBadges record={record} />}
      </th>
      <td class="wide-only">{record ? <VerdictBadge record={record} /> : '…'}</td>
      <td class="number wide-only">{record ? <LastActive record={record} /> : '…'}</td>
      <td class="number">{similarity === undefined ? '–' : percent(similarity)}</td>
      <td class="number wide-only">{together === undefined ? '…' : count(together)}</td>
      <td class="number">
        {together === undefined ? pending : <strong>{signed(together - present)}</strong>}
      </td>
      <td class="number">
        <Link class="button small" to={swapped} aria-label={`Choose ${userName(user)}`}>
          Choose
        </Link>
      </td>
    </tr>
  );
}
