import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { globalFiltersOf, type OverviewRoute } from '../routing/route';
import { pluralize } from '../text/numbers';
import { day, lastYearOf } from '../text/times';
import { Heading } from '../ui/heading';
import { Loaded } from '../ui/states';
import { Distribution } from './distribution';
import { Ranking } from './ranking';
import { TOTALS, Totals } from './totals';

export function Overview({ route }: { route: OverviewRoute }) {
  const { name, firstTime, lastTime } = useDataset();
  const answer = useQuery(TOTALS, { ...globalFiltersOf(route), lastYear: lastTime && lastYearOf(lastTime) });
  const whole = answer.shown?.dataset;
  // If the server refuses the scope, every panel would show the same error, so only the first panel is drawn.
  const isRefused = ['BAD_USER_INPUT', 'UNKNOWN_FEATURE'].includes(answer.error?.code ?? '');
  return (
    <>
      <Heading title={name}>
        <p>
          {firstTime && lastTime && `${day(firstTime)} to ${day(lastTime)}. `}
          {whole &&
            `The whole dataset has ${pluralize(whole.userCount, 'user')}, ${pluralize(whole.followCount, 'follow')}, ${pluralize(whole.actionCount, 'action')} and ${pluralize(whole.eventCount, 'event')}.`}
        </p>
      </Heading>
      <Loaded answer={answer} loadingText="Testing everyone against chance">
        {(totals) => <Totals route={route} totals={totals} />}
      </Loaded>
      {!isRefused && (
        <>
          <Ranking route={route} />
          <Distribution scope={route.scope} />
        </>
      )}
    </>
  );
}
