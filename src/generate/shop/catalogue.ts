import { DAY, PERIOD_END } from '../network';
import type { Random } from '../random';

/** The shop's log covers the year 2024. It starts at this time, in seconds since 1970, and stops at PERIOD_END. */
export const OPENING = Date.UTC(2024, 0, 1) / 1000;

/** Each category lists its kinds of product, with their usual prices in dollars. */
const KINDS = {
  beauty: { 'Face Oil': 42, Serum: 58, 'Lip Balm': 14, Perfume: 85, 'Night Cream': 48, 'Clay Mask': 26 },
  fashion: { Raincoat: 120, Scarf: 35, Sneakers: 95, Cardigan: 75, 'Tote Bag': 40, 'Linen Shirt': 60 },
  fitness: { 'Yoga Mat': 55, Kettlebell: 45, Leggings: 60, Flask: 25, 'Jump Rope': 18, 'Trail Shoes': 110 },
  home: { Candle: 24, 'Desk Lamp': 70, Blanket: 90, Vase: 38, 'Wall Clock': 52, Cushion: 32 },
  kitchen: { Teapot: 44, Skillet: 68, 'Spice Set': 28, 'Bread Knife': 56, Grinder: 80, Apron: 30 },
};
const COLLECTIONS =
  'Alpine Aurora Cedar Coral Dune Ember Fern Harbour Indigo Juniper Meadow Saffron Willow'.split(' ');
const PRODUCT_COUNT = 360;

export type Category = keyof typeof KINDS;
export const CATEGORIES = Object.keys(KINDS) as Category[];

export function perCategory<Value>(valueOf: (category: Category) => Value): Record<Category, Value> {
  const entries = CATEGORIES.map((category) => [category, valueOf(category)]);
  return Object.fromEntries(entries) as Record<Category, Value>;
}

export interface Product {
  id: string;
  name: string;
  category: Category;
  cents: number;
  release: number;
  /** The appeal multiplies everyone's chance of buying the product unprompted. It is 1 on average. */
  appeal: number;
  /** A typical buyer waits this many seconds, on average, between the product's release and buying it. */
  meanWait: number;
}

/** Draws the products in order of release. The last of them are still spreading when the log ends. */
export function drawCatalogue(random: Random): Product[] {
  const designs = CATEGORIES.flatMap((category) =>
    Object.entries(KINDS[category]).flatMap(([kind, dollars]) =>
      COLLECTIONS.map((collection) => ({ name: `${collection} ${kind}`, category, dollars })),
    ),
  );
  const interval = (PERIOD_END - 7 * DAY - OPENING) / PRODUCT_COUNT;
  return random.sample(designs, PRODUCT_COUNT).map(({ name, category, dollars }, index) => ({
    id: name.toLowerCase().replaceAll(' ', '-'),
    name,
    category,
    cents: Math.round(random.logNormal(dollars, 0.15)) * 100 - 5,
    release: Math.round(OPENING + (index + random.fraction()) * interval),
    appeal: 0.4 + 2.4 * random.fraction() ** 3,
    meanWait: random.between(12, 30) * DAY,
  }));
}
