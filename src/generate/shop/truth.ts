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
  /**
   * Lists the feature ids of the category and audience in which the promoter persuades best. The list is empty for a
   * promoter who persuades nobody.
   */
  niche: string[];
  trend: Trend;
  /** Gives the buyers and revenue that the shop would lose if this one promoter persuaded nobody. */
  caused: Effect;
  /**
   * Gives the buyers and revenue expected from one more post by the promoter, for each product category. `usual`
   * averages the categories by how often the promoter posts in each.
   */
  nextPost: Record<Category | 'usual', Effect>;
}

export interface LaunchTruth {
  action: string;
  category: Category;
  time: string;
  seeds: string[];
  cost: number;
  /** Gives the buyers and revenue that the shop would lose if the promoters hired for this launch persuaded nobody. */
  extra: Effect;
}

/**
 * Holds the simulation's true probabilities, from which `trueEffectOfPicks` predicts the sales that new posts cause.
 */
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
  /** Gives the buyers and revenue that the shop would lose if no promoter persuaded anybody. */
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
 * Returns the buyers and revenue expected if each user in `picks` posted once more, at the end of the log, about a new
 * product of average price and appeal. If no category is given, each user posts in a random category, weighted by their
 * habits. Users who post in the same category post about the same product, so a follower whom two of them persuade buys
 * once.
 */
export function trueEffectOfPicks(
  { postModel }: Pick<ShopTruth, 'postModel'>,
  picks: readonly string[],
  category?: Category,
): Effect {
  if (category !== undefined && !CATEGORIES.includes(category))
    throw badInput(`The shop has no category "${category}". It has ${CATEGORIES.join(', ')}.`);
  // A picked user who is not a promoter persuades nobody, so an id that the model does not list is skipped.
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
