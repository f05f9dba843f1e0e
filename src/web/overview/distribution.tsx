import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import type { Scope } from '../routing/route';
import { pluralize, decimal, percent } from '../text/numbers';
import { Chart } from '../ui/chart';
import { ExplorerLink } from '../ui/exports';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import type { Point } from './plot-distribution';

const DISTRIBUTION = graphql(`
  query Distribution($scope: Scope) {
    dataset {
      distribution(scope: $scope) {
        slope
        alpha
        xMin
        points {
          followupCount
          influencerCount
        }
      }
    }
  }
`);

/** Returns a sentence about the share of all followups that the top 5% of influencers have. */
function concentration(points: Point[]): string {
  const influencers = points.reduce((sum, point) => sum + point.influencerCount, 0);
  const top = Math.ceil(influencers / 20);
  let [left, ofTop, ofAll] = [top, 0, 0];
  for (const { followupCount, influencerCount } of points.toReversed()) {
    const taken = Math.min(left, influencerCount);
    left -= taken;
    ofTop += taken * followupCount;
    ofAll += influencerCount * followupCount;
  }
  return `${percent(ofTop / ofAll)} of all followups come from the top ${top} of ${pluralize(influencers, 'influencer')}.`;
}

export function Distribution({ scope }: { scope: Scope }) {
  const answer = useQuery(DISTRIBUTION, { scope });
  return (
    <Panel title="How influence is spread" tools={<ExplorerLink request={answer.request} />}>
      <Loaded answer={answer} loadingText="Counting">
        {({
          dataset: {
            distribution: { points, slope, alpha, xMin },
          },
        }) =>
          points.length === 0 ? (
            <Empty title="Nothing to draw yet">
              <p>The chart appears once someone has a followup.</p>
            </Empty>
          ) : (
            <>
              <p>{concentration(points)}</p>
              <Chart
                label="Influencers by number of followups, on log-log axes"
                height={260}
                data={points}
                draw={async (size) =>
                  (await import('./plot-distribution')).plotDistribution(points, slope, size)
                }
              />
              <p class="note">
                Each dot is how many influencers have that many followups. Both axes are logarithmic.
                {slope !== null && ` The line has a slope of ${decimal(slope, 2).replace('-', '−')}.`}
                {alpha !== null &&
                  xMin !== null &&
                  ` From ${pluralize(xMin, 'followup')} up, the best power law has an exponent of ${decimal(alpha, 2)}.`}
              </p>
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}
