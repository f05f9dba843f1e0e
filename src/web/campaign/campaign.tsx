import { useQuery } from '../client/use-query';
import type { CampaignRoute } from '../routing/route';
import { count, percent } from '../text/numbers';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { Figures } from '../ui/figures';
import { Heading } from '../ui/heading';
import { Panel } from '../ui/panel';
import { Loaded, NoFollowups } from '../ui/states';
import { LaterPeriod } from './later-period';
import { SeedControls } from './seed-controls';
import { SeedList } from './seed-list';
import { SEEDS, type Seeds, usersOf } from './seeds-query';
import { Swap } from './swap';
import './campaign.css';

function Totals({ seeds }: { seeds: Seeds }) {
  const members = seeds.members.nodes;
  const sole = members.map((member) => member.onlyFollowupCount);
  const shared = seeds.followupCount - sole.reduce((sum, one) => sum + one, 0);
  return (
    <Figures
      figures={[
        { name: 'Followups together', value: count(seeds.followupCount), note: 'each counted once' },
        { name: 'Followers reached', value: count(seeds.followers.totalCount), note: 'by any of the seeds' },
        { name: 'Overlap', value: percent(shared / seeds.followupCount), note: 'come from several seeds' },
        {
          name: 'Largest risk',
          value: percent(Math.max(...sole) / seeds.followupCount),
          note: 'lost if the key seed leaves',
        },
      ]}
    />
  );
}

export function Campaign({ route }: { route: CampaignRoute }) {
  const { scope, keep, exclude } = route;
  const answer = useQuery(SEEDS, { scope, count: route.count, keep, exclude });
  const seeds = answer.data?.seeds;
  const shown = answer.shown?.seeds;
  const leaving = seeds && usersOf(seeds).find(({ id }) => id === route.swap);
  const tools = (
    <>
      <CsvLink
        feed={{
          name: 'seeds',
          scope,
          parameters: [
            ['count', route.count],
            ['keep', keep],
            ['exclude', exclude],
          ],
        }}
      />
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <>
      <Heading title="Campaign">
        <p>
          Find the few people who together bring the most followups. Use the scope above to aim at an audience
          or a topic.
        </p>
      </Heading>
      <Panel
        title="Seeds"
        about="Picked one by one: each is whoever adds the most followups to those before."
        tools={tools}
      >
        <SeedControls route={route} />
        <Loaded answer={answer} doing="Picking seeds">
          {({ seeds }) =>
            seeds.followupCount === 0 ? (
              <NoFollowups
                route={route}
                otherwise="Nobody who can be picked has any. Ask for more seeds, or leave fewer people out."
              />
            ) : (
              <>
                <Totals seeds={seeds} />
                <SeedList route={route} seeds={seeds} />
              </>
            )
          }
        </Loaded>
      </Panel>
      {leaving && <Swap key={leaving.id} route={route} seeds={seeds} leaving={leaving} />}
      {shown && shown.followupCount > 0 && (
        <LaterPeriod route={route} users={usersOf(shown)} isWaiting={!seeds} />
      )}
    </>
  );
}
