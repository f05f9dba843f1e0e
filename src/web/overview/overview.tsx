import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { isNarrowed, type OverviewRoute } from '../routing/route';
import { count } from '../text/numbers';
import { day } from '../text/times';
import { Figures } from '../ui/figures';
import { Heading } from '../ui/heading';
import { Loaded } from '../ui/states';
import { Distribution } from './distribution';
import { Ranking } from './ranking';
import './overview.css';

const TOTALS = graphql(`
  query Totals {
    dataset {
      followupCount
      influencerCount
      userCount
      actionCount
      eventCount
      followCount
    }
  }
`);

export function Overview({ route }: { route: OverviewRoute }) {
  const { name, firstTime, lastTime } = useDataset();
  const answer = useQuery(TOTALS, {});
  return (
    <>
      <Heading title={name}>
        <p>
          {firstTime && lastTime && `${day(firstTime)} to ${day(lastTime)}. `}
          {isNarrowed(route.scope)
            ? 'The ranking is inside the scope; the totals and the chart are of the whole dataset.'
            : 'Pick an influencer to see whom they move, and on what.'}
        </p>
      </Heading>
      <Loaded answer={answer} doing="Counting">
        {({ dataset }) => (
          <Figures
            figures={[
              { name: 'Followups', value: count(dataset.followupCount), note: 'of all influencers' },
              { name: 'Influencers', value: count(dataset.influencerCount), note: 'have a followup' },
              { name: 'Users', value: count(dataset.userCount), note: 'in the network' },
              { name: 'Follows', value: count(dataset.followCount), note: 'between users' },
              { name: 'Actions', value: count(dataset.actionCount), note: 'things that users do' },
              { name: 'Events', value: count(dataset.eventCount), note: 'times they did them' },
            ]}
          />
        )}
      </Loaded>
      <div class="overview">
        <Ranking route={route} />
        <Distribution />
      </div>
    </>
  );
}
