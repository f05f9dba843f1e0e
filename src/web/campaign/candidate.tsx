import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { LastActive, CompactBadges, VerdictBadge } from '../evidence/badges';
import { TRACK_RECORD } from '../evidence/track-record';
import { Link } from '../routing/navigation';
import { type CampaignRoute, toInfluencer } from '../routing/route';
import { type Named, userName } from '../text/names';
import { count, percent, signed } from '../text/numbers';
import { seedVariables } from './seeds-query';
import { KnockOn, Pending } from './swap-panel';

const TOGETHER = graphql(
  `
    query Together(
      $id: ID!
      $count: Int!
      $keep: [ID!]
      $exclude: [ID!]
      $where: Candidates
      $scope: Scope
      $windowSeconds: Float
    ) {
      influencer(id: $id, scope: $scope) {
        ...TrackRecord
      }
      seeds(
        scope: $scope
        count: $count
        keep: $keep
        exclude: $exclude
        where: $where
        windowSeconds: $windowSeconds
      ) {
        followupCount
        members(first: $count) {
          nodes {
            influencer {
              user {
                id
                name
              }
            }
          }
        }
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
  staying: Named[];
}

export function Candidate({ user, similarity, isStrongest, present, swapped, staying }: CandidateProps) {
  const answer = useQuery(TOGETHER, { id: user.id, ...seedVariables(swapped) }, { slow: true });
  const together = answer.data?.seeds.followupCount;
  const record = answer.data?.influencer;
  const after = answer.data?.seeds.members.nodes.map(({ influencer }) => influencer.user);
  return (
    <tr aria-busy={answer.isLoading}>
      <th scope="row">
        <Link to={toInfluencer(swapped, user.id)}>{userName(user)}</Link>
        {isStrongest && <span class="note"> ·&nbsp;adds&nbsp;the&nbsp;most</span>}
        {record && <CompactBadges record={record} />}
        {after && <KnockOn staying={staying} after={after} coming={user} />}
      </th>
      <td class="wide-only">{record ? <VerdictBadge record={record} /> : '…'}</td>
      <td class="number wide-only">{record ? <LastActive record={record} /> : '…'}</td>
      <td class="number">{similarity === undefined ? '–' : percent(similarity)}</td>
      <td class="number wide-only">{together === undefined ? '…' : count(together)}</td>
      <td class="number">
        {together === undefined ? <Pending answer={answer} /> : <strong>{signed(together - present)}</strong>}
      </td>
      <td class="number">
        <Link class="button small" to={swapped} aria-label={`Choose ${userName(user)}`}>
          Choose
        </Link>
      </td>
    </tr>
  );
}
