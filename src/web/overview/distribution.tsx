import { useEffect, useRef, useState } from 'preact/hooks';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { counted, decimal, percent } from '../text/numbers';
import { ExplorerLink } from '../ui/exports';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import type { Point } from './plot-distribution';

const DISTRIBUTION = graphql(`
  query Distribution {
    dataset {
      distribution {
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

/** How much the top twentieth of the influencers bring. */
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
  return `${percent(ofTop / ofAll)} of all followups come from the top ${top} of ${counted(influencers, 'influencer')}.`;
}

function Chart({ points, slope }: { points: Point[]; slope: number | null }) {
  const frame = useRef<HTMLDivElement>(null);
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    // The chart library is most of the page's weight, so it comes after everything else.
    const draw = ([{ target, contentRect }]: ResizeObserverEntry[]) =>
      void import('./plot-distribution').then(
        ({ plotDistribution }) => target.replaceChildren(plotDistribution(points, slope, contentRect)),
        () => setFailed(true),
      );
    const observer = new ResizeObserver(draw);
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, [points, slope]);
  if (hasFailed)
    return (
      <Empty title="The chart did not load">
        <p>Reload the page to try again.</p>
      </Empty>
    );
  return (
    <div
      class="distribution-chart"
      ref={frame}
      role="img"
      aria-label="Influencers by number of followups, on log-log axes"
    />
  );
}

export function Distribution() {
  const answer = useQuery(DISTRIBUTION, {});
  return (
    <Panel title="How influence is spread" tools={<ExplorerLink request={answer.request} />}>
      <Loaded answer={answer} doing="Counting">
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
              <Chart points={points} slope={slope} />
              <p class="note">
                Each dot is how many influencers have that many followups. Both axes are logarithmic.
                {slope !== null && ` The line has a slope of ${decimal(slope, 2).replace('-', '−')}.`}
                {alpha !== null &&
                  xMin !== null &&
                  ` From ${counted(xMin, 'followup')} up, the best power law has an exponent of ${decimal(alpha, 2)}.`}
              </p>
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}
