import { useEffect } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { isSupported } from '../evidence/track-record';
import { conditionParameters } from '../routing/address';
import { Link } from '../routing/navigation';
import { ANYONE, type CampaignRoute, conditionCount } from '../routing/route';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { Panel } from '../ui/panel';
import { Empty, Loaded, NoFollowups } from '../ui/states';
import { save } from './fees';
import { LaterPeriod } from './later-period';
import { SeedControls } from './seed-controls';
import { SEEDS_PANEL, SeedList } from './seed-list';
import { SEEDS, seedVariables, usersOf } from './seeds-query';
import { CampaignFigures, CampaignConclusion } from './summary';
import { SupportedOffer } from './supported-offer';
import { Swap } from './swap';

const NoSeeds = ({ route, isFiltered }: { route: CampaignRoute; isFiltered: boolean }) =>
  isFiltered ? (
    <Empty title="Nobody with a followup here matches the filters">
      <Link class="button" to={{ ...route, where: ANYONE }}>
        Pick from everyone
      </Link>
    </Empty>
  ) : (
    <NoFollowups
      route={route}
      otherwise="Nobody who can be picked has any. Ask for more seeds, or leave fewer people out."
    />
  );

/** A campaign with no budget and no fees picks the seeds who together had the most followups. */
export function SeedsView({ route }: { route: CampaignRoute }) {
  const { scope, keep, exclude, where } = route;
  const answer = useQuery(SEEDS, seedVariables(route));
  const seeds = answer.data?.seeds;
  const dataset = useDataset();
  useEffect(() => seeds && save('lineUp', dataset, usersOf(seeds)), [seeds]);
  const shown = answer.shown?.seeds.followupCount ? answer.shown.seeds : undefined;
  const unsupported = (shown?.members.nodes ?? []).flatMap(({ influencer }) =>
    isSupported(influencer) ? [] : influencer.user.id,
  );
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
            ...conditionParameters(where),
            ['windowSeconds', route.windowSeconds],
          ],
        }}
      />
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <>
      {shown && (
        <Loaded answer={answer} loadingText="Picking seeds">
          {() => (
            <CampaignConclusion route={route} seeds={shown}>
              {!where.verdicts && unsupported.length > 0 && <SupportedOffer {...{ route, unsupported }} />}
            </CampaignConclusion>
          )}
        </Loaded>
      )}
      <Panel {...SEEDS_PANEL} tools={tools}>
        <Loaded answer={answer} loadingText="Picking seeds">
          {({ seeds }) =>
            seeds.followupCount === 0 ? (
              <NoSeeds route={route} isFiltered={conditionCount(where) > 0} />
            ) : (
              <>
                <CampaignFigures seeds={seeds} />
                <SeedList route={route} seeds={seeds} />
              </>
            )
          }
        </Loaded>
        <SeedControls route={route} hasCount />
      </Panel>
      {leaving && <Swap key={leaving.id} route={route} seeds={seeds} leaving={leaving} />}
      {shown && <LaterPeriod route={route} users={usersOf(shown)} isWaiting={!seeds} />}
    </>
  );
}
