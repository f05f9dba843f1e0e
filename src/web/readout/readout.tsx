import { saved } from '../campaign/fees';
import { useDataset } from '../client/dataset';
import { useAnswer } from '../client/use-answer';
import { SaveReport } from '../report/save-report';
import { Link } from '../routing/navigation';
import type { ReadoutRoute } from '../routing/route';
import { idsOf } from '../text/names';
import { formatDateTime } from '../text/times';
import { Chart } from '../ui/chart';
import { Heading } from '../ui/heading';
import { Empty, Loaded } from '../ui/states';
import { PICTURE_LABEL, ReadoutFindings } from './findings';
import { Pickers } from './pickers';
import { loadReadout, type Readout as Figures } from './queries';
import './readout.css';

const picture = (readout: Figures) => (
  <Chart
    label={PICTURE_LABEL}
    height={240}
    data={readout}
    draw={async (size) => (await import('./plot-readout')).plotReadout(readout, size)}
  />
);

/** The server speaks of seeds and writes times for programs. */
const inPageWords = (message: string) =>
  message
    .replace('the first seed acted at', 'the first post was on')
    .replace('the log ends at', 'the data ends on')
    .replace('give a window', 'under Options choose a window')
    .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) => formatDateTime(time));

function NextStep({ route }: { route: ReadoutRoute }) {
  const planned = saved('lineUp', useDataset());
  if (route.seeds.length > 0)
    return (
      <Empty title="Now pick the launch">
        <p>The search starts with what most of these people posted on.</p>
      </Empty>
    );
  return (
    <Empty
      title={
        route.launch === undefined ? 'Pick a launch, and who was paid to post on it' : 'Now pick who was paid'
      }
    >
      <p>
        Proxi counts how many of their followers came, and compares that with launches on which they had not
        posted.
      </p>
      {planned.length > 0 && (
        <Link class="button" to={{ ...route, seeds: idsOf(planned) }}>
          Take the people from my plan
        </Link>
      )}
    </Empty>
  );
}

export function Readout({ route }: { route: ReadoutRoute }) {
  const { launch = '', seeds, like, windowSeconds } = route;
  const fees = saved('fees', useDataset()).filter(({ id }) => seeds.includes(id));
  const isAsked = launch !== '' && seeds.length > 0;
  const answer = useAnswer(
    [launch, seeds, like, windowSeconds, fees],
    (signal) => loadReadout(route, launch, fees, signal),
    {
      skip: !isAsked,
    },
  );
  const { error } = answer;
  return (
    <>
      <Heading
        title="Did it work?"
        aside={isAsked && answer.shown?.findings && <SaveReport route={route} />}
      />
      <Pickers route={route} />
      {!isAsked ? (
        <NextStep route={route} />
      ) : error && /^(BAD_USER_INPUT|UNKNOWN_)/.test(error.code) ? (
        <Empty title="This cannot be read out yet">
          <p role="alert">{inPageWords(error.message)}</p>
        </Empty>
      ) : (
        <Loaded answer={answer} loadingText="Comparing with other launches">
          {(loaded) => <ReadoutFindings {...{ loaded, like, picture }} />}
        </Loaded>
      )}
    </>
  );
}
