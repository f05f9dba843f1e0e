import type { Category } from '../../src/generate/shop/catalogue';
import type { Shop } from '../../src/generate/shop/shop';
import { trueEffectOfPicks } from '../../src/generate/shop/truth';
import type { Estimate } from '../../src/model/estimates';
import type { Asker } from './credit';

/** Tries every affordable set of the people who have any pull in a category. */
function bestTrueValue({ truth }: Shop, category: Category, budget: number): number {
  const useful = Object.entries(truth.promoters).filter(([, { nextPost }]) => nextPost[category].value > 0);
  const bestFrom = (at: number, picks: string[], left: number): number => {
    if (at === useful.length) {
      const isFull = useful.every(([id, { cost }]) => picks.includes(id) || cost > left);
      return isFull ? trueEffectOfPicks(truth, picks, category).value : 0;
    }
    const [id, { cost }] = useful[at];
    return Math.max(
      bestFrom(at + 1, picks, left),
      cost <= left ? bestFrom(at + 1, [...picks, id], left - cost) : 0,
    );
  };
  return bestFrom(0, [], budget);
}

/** Plans to spend a whole budget in one category, and compares the plan with the truth and with the best one. */
export async function scorePlan(proxi: Asker, shop: Shop, category: Category, budget: number) {
  const { plan } = await proxi.ask<{
    plan: {
      cost: number;
      picks: { influencer: { id: string } }[];
      forecast: { credit: { value: Estimate } };
    };
  }>(
    `query ($budget: Float, $costs: [Cost!], $scope: Scope) {
      plan(budget: $budget, costs: $costs, scope: $scope, spendAll: true) {
        cost picks { influencer { id } } forecast { credit { value { estimate low high } } }
      }
    }`,
    { budget, costs: shop.fees, scope: { features: [`action.category=${category}`] } },
  );
  const picks = plan.picks.map(({ influencer }) => influencer.id);
  return {
    cost: plan.cost,
    promised: plan.forecast.credit.value,
    value: trueEffectOfPicks(shop.truth, picks, category).value,
    best: bestTrueValue(shop, category, budget),
  };
}
