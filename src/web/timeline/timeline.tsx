import { useDataset } from '../client/dataset';
import { useAnswer } from '../client/use-answer';
import { type InfluencerRoute, followupSetOf } from '../routing/route';
import { Chart } from '../ui/chart';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { loadTimeline } from './load-timeline';
import { timelineSentence } from './timeline-words';

export function Timeline({ route }: { route: InfluencerRoute }) {
  const dataset = useDataset();
  const answer = useAnswer(followupSetOf(route), (signal) => loadTimeline(route, dataset, signal));
  return (
    <Panel title="Followups over time" about={answer.shown && timelineSentence(answer.shown)}>
      <Loaded answer={answer} loadingText="Counting">
        {(timeline) => (
          <Chart
            label="Followups by period"
            height={180}
            data={timeline}
            draw={async (size) => (await import('./plot-timeline')).plotTimeline(timeline, size)}
          />
        )}
      </Loaded>
    </Panel>
  );
}
