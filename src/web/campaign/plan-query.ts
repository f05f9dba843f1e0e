import type { ResultOf } from 'gql.tada';
import type { Estimate } from '../../model/estimates';
import { graphql } from '../client/graphql';
import { runQuery } from '../client/use-query';
import { CREDIT } from '../evidence/credit';
import { TRACK_RECORD } from '../evidence/track-record';
import { type CampaignRoute, globalFiltersOf, MAX_SEEDS } from '../routing/route';
import { type Cost, withoutFee } from './fees';

const FORECAST = graphql(
  `
    fragment PlanForecast on Forecast {
      directCount {
        estimate
        low
        high
      }
      credit {
        ...CreditFigures
      }
    }
  `,
  [CREDIT],
);

const PLAN_FIGURES = graphql(
  `
    fragment PlanFigures on Plan {
      basis
      cost
      unspent
      limitedBy
      forecast {
        ...PlanForecast
      }
      picks @include(if: $withPicks) {
        cost
        overlap
        highestFee
        influencer {
          ...TrackRecord
          forecast(windowSeconds: $windowSeconds) {
            ...PlanForecast
          }
        }
      }
    }
  `,
  [FORECAST, TRACK_RECORD],
);

export const PLAN = graphql(
  `
    query Plan(
      $budget: Float
      $count: Int
      $costs: [Cost!]
      $spendAll: Boolean! = false
      $scope: Scope
      $where: Candidates
      $keep: [ID!]
      $exclude: [ID!]
      $windowSeconds: Float
      $withPicks: Boolean! = true
    ) {
      plan(
        budget: $budget
        count: $count
        costs: $costs
        spendAll: $spendAll
        scope: $scope
        where: $where
        keep: $keep
        exclude: $exclude
        windowSeconds: $windowSeconds
      ) {
        ...PlanFigures
      }
    }
  `,
  [PLAN_FIGURES],
);

export const CHECK_LIST = graphql(
  `
    query CheckList(
      $ids: [ID!]!
      $costs: [Cost!]
      $scope: Scope
      $where: Candidates
      $windowSeconds: Float
      $withPicks: Boolean! = true
    ) {
      checkList(ids: $ids, costs: $costs, scope: $scope, where: $where, windowSeconds: $windowSeconds) {
        listed {
          ...PlanFigures
        }
        planned {
          ...PlanFigures
        }
      }
    }
  `,
  [PLAN_FIGURES],
);

export type Plan = ResultOf<typeof PLAN_FIGURES>;
export type Pick = NonNullable<Plan['picks']>[number];

export const picksOf = ({ picks }: Plan): Pick[] => picks ?? [];

export const pickedUsers = (plan: Plan) => picksOf(plan).map(({ influencer }) => influencer.user);

/** Returns the figure of a forecast by which the plan was made. */
export const gainOf = ({ basis, forecast: { directCount, credit } }: Omit<Plan, 'picks'>): Estimate =>
  basis === 'FOLLOWUPS' ? directCount : (basis === 'VALUE' && credit.value) || credit.count;

/**
 * Without fees a budget has nothing to be measured against, so the plan goes by the number of people. With fees, a
 * kept person who has none cannot be in the plan.
 */
export function planVariables(route: CampaignRoute, costs: Cost[] | undefined) {
  const { where, exclude, budget, count, spendAll = false } = route;
  const unpriced = withoutFee(route.keep, costs);
  const keep = route.keep.filter((id) => !unpriced.includes(id));
  return {
    ...globalFiltersOf(route),
    where,
    keep,
    exclude,
    ...(costs ? { costs, budget, spendAll, count: MAX_SEEDS } : { count }),
  };
}

/** A list is weighed in money only if everyone on it has a fee. */
export const listVariables = (route: CampaignRoute, ids: string[], fees: Cost[] | undefined) => ({
  ...globalFiltersOf(route),
  where: route.where,
  ids,
  costs: withoutFee(ids, fees).length === 0 ? fees : undefined,
});

export interface CurvePoint extends Estimate {
  budget: number;
}

export interface Curve {
  basis: Plan['basis'];
  points: CurvePoint[];
  present: CurvePoint;
  /** A plan with no budget would spend this much. */
  ceiling: number;
}

const CURVE_STEPS = 8;
/** The curve reaches at most this multiple of the budget, so that the user's own budget stays readable on it. */
const CURVE_REACH = 3;

/** Plans again under a range of budgets, from the cost of those who are kept to the most that is worth spending. */
export async function loadCurve(
  route: CampaignRoute,
  costs: Cost[],
  floor: number,
  signal?: AbortSignal,
): Promise<Curve> {
  const variables = { ...planVariables(route, costs), withPicks: false };
  const planWith = async (budget?: number) => (await runQuery(PLAN, { ...variables, budget }, signal)).plan;
  const { basis, cost: ceiling } = await planWith();
  const own = route.budget ?? ceiling;
  const top = Math.max(own, Math.min(1.2 * ceiling, CURVE_REACH * own || ceiling));
  const span = Math.min(top, ceiling) - floor;
  const steps = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => floor + (span * step) / CURVE_STEPS);
  const points: CurvePoint[] = [];
  for (const budget of new Set([...[...steps, top].map(Math.ceil), own].sort((a, b) => a - b)))
    points.push({ budget, ...gainOf(await planWith(budget)) });
  return { basis, points, present: points.find(({ budget }) => budget === own) ?? points[0], ceiling };
}
