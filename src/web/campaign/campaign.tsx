import { useDataset } from '../client/dataset';
import { SaveReport } from '../report/save-report';
import type { CampaignRoute } from '../routing/route';
import { Heading } from '../ui/heading';
import { isPlan } from './choices';
import { feesOf } from './fees';
import { ListCheck } from './list-check';
import { Money } from './money';
import { PlanView } from './plan';
import { SeedsView } from './seeds';
import './campaign.css';

export function Campaign({ route }: { route: CampaignRoute }) {
  const fees = feesOf(route, useDataset());
  return (
    <>
      <Heading title="Whom do I pay?" aside={<SaveReport route={route} />} />
      <Money route={route} fees={fees} />
      {route.list ? (
        <ListCheck route={route} ids={route.list} fees={fees} />
      ) : isPlan(route) ? (
        <PlanView route={route} fees={fees} />
      ) : (
        <SeedsView route={route} />
      )}
    </>
  );
}
