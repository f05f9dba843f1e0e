import { badInput } from '../../model/errors';
import { isoSeconds, PERIOD_END } from '../network';
import { CATEGORIES, type Category, perCategory, type Product } from './catalogue';
import { type Demand, LIFETIME_FACTOR, type Prospect, purchaseOf } from './demand';
import { type Promoter, pullOf, receptiveness, type Role, type Trend } from './promoters';

/** An effect is a number of buyers, and the dollars that they spend on the product after repeats and refunds. */
export interface Effect {
  count: number;
  value: number;
}

export interface PromoterTruth {
  role: Role;
  cost: number;
  followerCount: number;
  /** These are the ids of the features among which the pull is strongest. Only an ambassador has any. */
  niche: string[];
  trend: Trend;
  /** The log would lose this much if this promoter alone persuaded nobody. */
  caused: Effect;
  /** One more post is expected to cause this much, in each category, or in the promoter's usual mix of them. */
  nextPost: Record<Category | 'usual', Effect>;
}

export interface LaunchTruth {
  action: string;
  category: Category;
  time: string;
  seeds: string[];
  cost: number;
  /** The log would lose this much if the seeds' posts on this product persuaded nobody. */
  extra: Effect;
}

/** A post model holds the chances from which `trueEffectOfPicks` works out the effect of further posts. */
export interface PostModel {
  /** This is the value of an average product of each category to a buyer who orders one item at a time. */
  itemValue: Record<Category, number>;
  promoters: Record<
    string,
    {
      pull: Record<Category, number>;
      /** The mix is the share of the promoter's posts that falls in each category. */
      mix: Record<Category, number>;
      receptiveness: Record<string, number>;
    }
  >;
  customers: Record<string, { buysAnyway: Record<Category, number>; itemsPerOrder: number }>;
}

export interface ShopTruth {
  sales: Effect;
  /** The log would lose this much if nobody persuaded anybody. */
  caused: Effect;
  promoters: Record<string, PromoterTruth>;
  launches: LaunchTruth[];
  postModel: PostModel;
}

type Muting = (promoter: Promoter) => boolean;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const rounded = (number: number) => Math.round(number * 1e6) / 1e6;
const byId = <Item extends { id: string }, Value>(items: Item[], valueOf: (item: Item) => Value) =>
  Object.fromEntries(items.map((item) => [item.id, valueOf(item)]));

/**
 * Returns the expected effect of one more post by each pick, at the end of the log, on a new product of average
 * price and appeal. With no category, each pick draws one from their usual mix. Picks who post in the same category
 * post about the same product, so a follower whom two of them persuade buys once.
 */
export function trueEffectOfPicks(
  { postModel }: Pick<ShopTruth, 'postModel'>,
  picks: readonly string[],
  category?: Category,
): Effect {
  if (category !== undefined && !CATEGORIES.includes(category))
    throw badInput(`The shop has no category "${category}". It has ${CATEGORIES.join(', ')}.`);
  // The model lists only the promoters, since nobody else has any pull.
  const promoters = [...new Set(picks)].flatMap((id) => postModel.promoters[id] ?? []);
  const effect = { count: 0, value: 0 };
  for (const topic of category ? [category] : CATEGORIES) {
    const unmoved = new Map<string, number>();
    for (const promoter of promoters) {
      const pull = promoter.pull[topic] * (category ? 1 : promoter.mix[topic]);
      if (pull === 0) continue;
      for (const [id, factor] of Object.entries(promoter.receptiveness))
        unmoved.set(id, (unmoved.get(id) ?? 1) * (1 - pull * factor));
    }
    for (const [id, chance] of unmoved) {
      const { buysAnyway, itemsPerOrder } = postModel.customers[id];
      const count = (1 - chance) * (1 - buysAnyway[topic]);
      effect.count += count;
      effect.value += count * itemsPerOrder * postModel.itemValue[topic];
    }
  }
  return effect;
}

function postModelOf(products: Product[], promoters: Promoter[], isMuted: Muting): PostModel {
  const persuadable = (promoter: Promoter) => (promoter.strength > 0 ? promoter.followers : []);
  return {
    itemValue: perCategory((category) => {
      const prices = products.filter((product) => product.category === category).map(({ cents }) => cents);
      return rounded((sum(prices) / prices.length / 100) * LIFETIME_FACTOR);
    }),
    promoters: byId(promoters, (promoter) => ({
      pull: perCategory((category) =>
        isMuted(promoter) ? 0 : rounded(pullOf(promoter, category, PERIOD_END)),
      ),
      mix: perCategory((category) => rounded(promoter.taste[category] / sum(Object.values(promoter.taste)))),
      receptiveness: byId(persuadable(promoter), (follower) => rounded(receptiveness(follower, promoter))),
    })),
    customers: byId([...new Set(promoters.flatMap(persuadable))], ({ taste, secondItemChance }) => ({
      buysAnyway: perCategory((category) => rounded(taste[category])),
      itemsPerOrder: rounded(1 + secondItemChance),
    })),
  };
}

function salesTo(prospects: Prospect[], isMuted: Muting) {
  const sales = { count: 0, cents: 0 };
  for (const prospect of prospects) {
    const purchase = purchaseOf(prospect, isMuted);
    if (!purchase) continue;
    sales.count++;
    for (const { cents } of purchase.payments) sales.cents += cents;
  }
  return sales;
}

export function truthOf(demands: Demand[], promoters: Promoter[], isMuted: Muting): ShopTruth {
  function lossWithout(prospects: Prospect[], isAlsoMuted: Muting): Effect {
    const actual = salesTo(prospects, isMuted);
    const imagined = salesTo(prospects, (promoter) => isMuted(promoter) || isAlsoMuted(promoter));
    return { count: actual.count - imagined.count, value: (actual.cents - imagined.cents) / 100 };
  }
  const everyone = demands.flatMap(({ prospects }) => prospects);
  const reached = new Map<Promoter | undefined, Prospect[]>(promoters.map((promoter) => [promoter, []]));
  for (const prospect of everyone) {
    for (const { persuader } of prospect.reasons) reached.get(persuader)?.push(prospect);
  }
  const sales = salesTo(everyone, isMuted);
  const products = demands.map(({ product }) => product);
  const postModel = postModelOf(products, promoters, isMuted);

  function promoterTruth(promoter: Promoter): PromoterTruth {
    const { id, role, fee, followers, niche, trend } = promoter;
    const nextPost = (category?: Category) => trueEffectOfPicks({ postModel }, [id], category);
    return {
      role,
      cost: fee,
      followerCount: followers.length,
      niche: role === 'ambassador' ? [`action.category=${niche.category}`, niche.audience.feature] : [],
      trend,
      caused: lossWithout(reached.get(promoter) ?? [], (other) => other === promoter),
      nextPost: { usual: nextPost(), ...perCategory(nextPost) },
    };
  }

  const launchTruth = ({ product, seeds, prospects }: Demand): LaunchTruth => ({
    action: product.id,
    category: product.category,
    time: isoSeconds(product.release),
    seeds: seeds.map(({ id }) => id),
    cost: sum(seeds.map(({ fee }) => fee)),
    extra: lossWithout(prospects, (promoter) => seeds.includes(promoter)),
  });

  return {
    sales: { count: sales.count, value: sales.cents / 100 },
    caused: lossWithout(everyone, () => true),
    promoters: byId(promoters, promoterTruth),
    launches: demands.filter(({ seeds }) => seeds.length > 0).map(launchTruth),
    postModel,
  };
}
