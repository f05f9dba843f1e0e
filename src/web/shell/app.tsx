import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { DATASET, DatasetContext } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { Campaign } from '../campaign/campaign';
import { DatasetNews } from '../data/dataset-news';
import { YourData } from '../data/your-data';
import { CAVEAT } from '../evidence/caveat';
import { Chain } from '../followups/chain';
import { FollowupList } from '../followups/followup-list';
import { Influencer } from '../influencer/influencer';
import { Overview } from '../overview/overview';
import { Readout } from '../readout/readout';
import { restoreScroll } from '../routing/history-state';
import { recordVisit } from '../routing/last-visited';
import { useRoute } from '../routing/navigation';
import { BadAddress } from '../routing/read-address';
import { viewKeyOf, type Route } from '../routing/route';
import { FiltersContext } from '../routing/use-filters';
import { ScopeBar } from '../scope/scope-bar';
import { Heading } from '../ui/heading';
import { Empty, Loaded, StartAgain } from '../ui/states';
import { Masthead } from './masthead';
import './app.css';

function View({ route }: { route: Route }) {
  if (route.view === 'overview') return <Overview route={route} />;
  if (route.view === 'campaign') return <Campaign route={route} />;
  if (route.view === 'readout') return <Readout route={route} />;
  if (route.view === 'data') return <YourData />;
  if (route.opened.length === 0) return <Influencer route={route} />;
  return route.opened.length === 1 ? <FollowupList route={route} /> : <Chain route={route} />;
}

export function App() {
  const route = useRoute();
  const answer = useQuery(DATASET, {});
  const dataset = answer.shown?.dataset;
  const valid = route instanceof BadAddress ? undefined : route;
  const viewKey = valid && viewKeyOf(valid);

  useEffect(() => valid && dataset && recordVisit(valid, dataset), [valid, dataset]);

  // A new view takes the focus, so that reading and tabbing start there, as they do after a page load.
  const main = useRef<HTMLElement>(null);
  const lastViewKey = useRef(viewKey);
  useLayoutEffect(() => {
    if (lastViewKey.current === viewKey) return undefined;
    lastViewKey.current = viewKey;
    main.current?.focus({ preventScroll: true });
    return restoreScroll();
  }, [viewKey]);

  return (
    <DatasetContext.Provider value={dataset}>
      <button class="button skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Masthead route={valid} dataset={dataset} />
      {valid && dataset && valid.view !== 'data' && valid.view !== 'readout' && <ScopeBar route={valid} />}
      {dataset && <DatasetNews dataset={dataset} reload={answer.retry} view={valid?.view} />}
      <main class="page-width stack" ref={main} tabIndex={-1}>
        {route instanceof BadAddress ? (
          <>
            <Heading title="This link does not work" />
            <Empty title={route.message}>
              <StartAgain />
            </Empty>
          </>
        ) : (
          <Loaded answer={answer} loadingText="Opening the dataset">
            {() => (
              <FiltersContext.Provider value={route}>
                <View
                  key={route.view === 'data' ? viewKey : `${viewKey} ${dataset?.version}`}
                  route={route}
                />
              </FiltersContext.Provider>
            )}
          </Loaded>
        )}
      </main>
      <footer class="page-width note">{CAVEAT}</footer>
    </DatasetContext.Provider>
  );
}
