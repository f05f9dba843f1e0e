import { useMemo } from 'preact/hooks';
import { useAnswer } from '../client/use-answer';
import { navigate } from '../routing/navigation';
import { type InfluencerRoute, openedId, followupSetOf, toOpened } from '../routing/route';
import { count, pluralize } from '../text/numbers';
import { duration } from '../text/times';
import { Legend } from '../ui/bar';
import { Chart } from '../ui/chart';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { layOutCascade, type Path, type Person } from './cascade-layout';
import { loadCascade } from './load-cascade';

function sentenceOf(people: Person[]): string {
  const followups = people.filter((person) => person.isFollowup);
  const delays = followups.map((person) => person.delaySeconds).sort((a, b) => a - b);
  const direct = followups.filter(({ hops }) => hops === 1).length;
  if (followups.length === 1) return `It reached one person, after ${duration(delays[0])}.`;
  return `Of ${pluralize(followups.length, 'followup')}, ${count(direct)} came directly, and half came within ${duration(delays[(delays.length - 1) >> 1])}.`;
}

/**
 * Draws how one action spread from the influencer. Only the earliest followups are loaded,
 * so a `chain` that must appear is passed in.
 */
export function Cascade({ route, chain }: { route: InfluencerRoute; chain?: Path }) {
  const [action = '', follower] = [openedId(route, 'action'), openedId(route, 'follower')];
  const variables = { ...followupSetOf(route), action };
  const answer = useAnswer(variables, (signal) => loadCascade(variables, signal));
  const { nodes = [], totalCount = 0 } = answer.shown ?? {};
  const people = useMemo(
    () => layOutCascade([...nodes.map(({ path }) => path), ...(chain ? [chain] : [])]),
    [answer.shown, chain],
  );
  const onPick = ({ user }: Person) =>
    navigate(toOpened({ ...route, opened: [{ kind: 'action', id: action }] }, 'follower', user.id));
  const cut = totalCount > nodes.length ? `These are the earliest of ${count(totalCount)} followups. ` : '';
  return (
    <Panel
      title="How it spread"
      about={
        nodes.length > 0 && `${cut}${sentenceOf(people)} Each dot is a person: pick one to see their chain.`
      }
    >
      <Loaded answer={answer} loadingText="Tracing the cascade">
        {() =>
          people.length > 0 && (
            <>
              <Chart
                label="Who reached whom, over time"
                height={Math.min(520, 100 + 18 * people.length)}
                data={people}
                draw={async (size) =>
                  (await import('./plot-cascade')).plotCascade(people, { follower, onPick }, size)
                }
              />
              <Legend
                items={{
                  user: 'Direct',
                  solid: 'Through others',
                  ...(people.slice(1).some((person) => !person.isFollowup) && {
                    hollow: 'Passed it on, but is not counted here',
                  }),
                }}
              />
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}
