import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { usePagedQuery } from '../client/use-paged-query';
import { eventNoun } from '../evidence/credit';
import { followupSetOf, type InfluencerRoute } from '../routing/route';
import { exactDuration } from '../text/times';
import { ExplorerLink } from '../ui/exports';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { FollowupTable, LISTED_FOLLOWUP } from './followup-table';

const DIRECT = graphql(
  `
    query Direct(
      $id: ID!
      $scope: Scope
      $features: [ID!]!
      $windowSeconds: Float
      $first: Int!
      $after: String
    ) {
      influencer(id: $id, scope: $scope) {
        having(features: $features) {
          followups(first: $first, after: $after) {
            totalCount
            pageInfo {
              endCursor
            }
            nodes {
              ...ListedFollowup
            }
          }
        }
      }
    }
  `,
  [LISTED_FOLLOWUP],
);

/** Lists the direct followups, whose credited shares add up to what the influencer brought. */
export function CreditList({ route }: { route: InfluencerRoute }) {
  const dataset = useDataset();
  const { scope, windowSeconds } = route;
  const [answer, pages] = usePagedQuery(DIRECT, {
    ...followupSetOf(route),
    scope: { ...scope, maxHops: 1 },
    windowSeconds,
  });
  const noun = eventNoun(dataset);
  return (
    <Panel
      title={`Each ${noun} that came directly after them`}
      about={`A ${noun} that names them as its source counts in full, unless their code may have leaked. The others within ${exactDuration(windowSeconds ?? dataset.windowSeconds)} share what their timing shows, since nobody can tell which would have come anyway.`}
      tools={<ExplorerLink request={answer.request} />}
    >
      <Loaded answer={answer} loadingText="Listing">
        {({ influencer }) => {
          const followups = influencer?.having.followups;
          if (!followups?.totalCount)
            return (
              <Empty title="None came directly">
                <p>All followups here came through other people.</p>
              </Empty>
            );
          return (
            <>
              <FollowupTable route={route} followups={followups.nodes} />
              <Pager pages={pages} list={followups} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
