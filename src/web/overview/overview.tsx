import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { hasCredit } from '../evidence/credit';
import { globalFiltersOf, type OverviewRoute } from '../routing/route';
import { day } from '../text/times';
import { Heading } from '../ui/heading';
import { Loaded } from '../ui/states';
import { Answer } from './answer';
import { Distribution } from './distribution';
import { Ranking } from './ranking';
import { TOTALS } from './totals-query';
import { Verdicts } from './verdicts';

export function Overview({ route }: { route: OverviewRoute }) {
  const { name, firstTime, lastTime, recentSince } = useDataset();
  const answer = useQuery(TOTALS, { ...globalFiltersOf(route), recentSince });
  const totals = answer.shown;
  // If the server refuses the scope, every panel would show the same error, so only the first panel is drawn.
  const isRefused = ['BAD_USER_INPUT', 'UNKNOWN_FEATURE'].includes(answer.error?.code ?? '');
  const period = firstTime && lastTime && <p class="muted">{`${day(firstTime)} to ${day(lastTime)}`}</p>;
  return (
    <>
      <Heading title={name} aside={period} />
      {totals?.dataset.influencerCount !== 0 && (
        <Loaded answer={answer} loadingText="Working out who brought what">
          {(totals) => <Answer route={route} totals={totals} />}
        </Loaded>
      )}
      {(totals ?? answer.error) && !isRefused && (
        <>
          <Ranking route={route} isCredited={!!totals && hasCredit(totals.dataset.credit)} />
          {!!totals?.dataset.influencerCount && <Verdicts route={route} totals={totals} />}
          <Distribution scope={route.scope} />
        </>
      )}
    </>
  );
}
