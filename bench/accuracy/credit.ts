import type { Shop } from '../../src/generate/shop/shop';
import type { Estimate } from '../../src/model/estimates';

export interface Asker {
  ask<Data>(query: string, variables?: object): Promise<Data>;
}

type Credit = Record<'count' | 'value', Estimate>;

const CREDIT = 'credit { count { estimate low high } value { estimate low high } }';

const holds = ({ low, high }: Estimate, truth: number) => low <= truth && truth <= high;

/** Compares the credit of a shop's promoters, and of the whole shop, with what they really caused. */
export async function scoreCredit(proxi: Asker, { truth }: Shop) {
  const { dataset, group } = await proxi.ask<{
    dataset: { credit: Credit };
    group: { members: { nodes: { influencer: { id: string; credit: Credit } }[] } };
  }>(
    `query ($ids: [ID!]) {
      dataset { ${CREDIT} }
      group(ids: $ids) { members(first: 1000) { nodes { influencer { id ${CREDIT} } } } }
    }`,
    { ids: Object.keys(truth.promoters) },
  );
  const promoters = group.members.nodes.map(({ influencer: { id, credit } }) => {
    const { role, caused } = truth.promoters[id];
    return {
      role,
      holdsCount: holds(credit.count, caused.count),
      holdsValue: holds(credit.value, caused.value),
    };
  });
  return {
    promoters,
    credited: dataset.credit.value.estimate,
    caused: truth.caused.value,
    sales: truth.sales.value,
  };
}
