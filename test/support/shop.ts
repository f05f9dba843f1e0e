import { stringify } from 'csv-stringify/sync';
import { type Shop, shopNetwork } from '../../src/generate/shop/shop';
import { serveFromMemory } from './proxi';

/** Maps file names to their contents, as `importInto` takes them. A test may edit the shop's rows first. */
export function filesOfShop(shop: Shop) {
  const network = shopNetwork(shop);
  const csv = (table) => stringify([network[table].columns, ...network[table].rows]);
  return {
    'dataset.json': { name: network.name, currency: network.currency },
    ...Object.fromEntries(
      ['users', 'actions', 'follows', 'log'].map((table) => [`${table}.csv`, csv(table)]),
    ),
  };
}

export const serveShop = (shop: Shop, environment = {}) => serveFromMemory(filesOfShop(shop), environment);
