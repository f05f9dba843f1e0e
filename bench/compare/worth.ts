import { isDeepStrictEqual } from 'node:util';
import type { Served } from '../served';
import { type Check, isClose } from './check';

interface Credited {
  id: string;
  credit: object;
}

interface Worth {
  windowSeconds: number;
  features: string[];
  value: number | null;
  credit: object;
  influencers: Credited[];
  group: object;
  cautions: Record<string, string[]>;
}

const CREDIT = '{ count { estimate low high } value { estimate low high } }';

const TOP = `query ($scope: Scope, $windowSeconds: Float, $first: Int!, $ids: [ID!]) {
  dataset { value credit(scope: $scope, windowSeconds: $windowSeconds) ${CREDIT} }
  influencers(scope: $scope, windowSeconds: $windowSeconds, orderBy: CREDIT, first: $first) { nodes { id credit ${CREDIT} } }
  group(ids: $ids, scope: $scope) { credit(windowSeconds: $windowSeconds) ${CREDIT} }
}`;

const CAUTIONS = `query ($scope: Scope, $after: String) {
  influencers(scope: $scope, where: { minDirectCount: 1 }, first: 1000, after: $after) {
    nodes { id cautions }
    pageInfo { hasNextPage endCursor }
  }
}`;

async function listCautions(served: Served, scope: object, after?: string): Promise<Worth['cautions']> {
  const { influencers } = await served.ask<{
    influencers: {
      nodes: { id: string; cautions: string[] }[];
      pageInfo: { hasNextPage: boolean; endCursor: string };
    };
  }>(CAUTIONS, { scope, after });
  const { hasNextPage, endCursor } = influencers.pageInfo;
  const cautioned = influencers.nodes.filter(({ cautions }) => cautions.length > 0);
  return {
    ...Object.fromEntries(cautioned.map(({ id, cautions }) => [id, cautions])),
    ...(hasNextPage ? await listCautions(served, scope, endCursor) : {}),
  };
}

async function checkScope(served: Served, want: Worth): Promise<Check[]> {
  const scope = { features: want.features };
  const ids = want.influencers.map(({ id }) => id);
  const { dataset, influencers, group } = await served.ask<{
    dataset: { value: number | null; credit: object };
    influencers: { nodes: Credited[] };
    group: { credit: object };
  }>(TOP, { scope, windowSeconds: want.windowSeconds, first: ids.length, ids });
  const cautions = await listCautions(served, scope);
  const where = want.features.length > 0 ? `, in ${want.features.join(' & ')}` : '';
  return [
    [
      `the dataset's value and credit${where}`,
      [dataset.value === want.value, isClose(want.credit, dataset.credit)],
    ],
    [`the top by credit${where}`, want.influencers.map((one, at) => isClose(one, influencers.nodes.at(at)))],
    [`their credit as a group${where}`, [isClose(want.group, group.credit)]],
    [`cautions (${Object.keys(cautions).length})${where}`, [isDeepStrictEqual(cautions, want.cautions)]],
  ];
}

/** Checks values, credit and cautions in each scope that the file has. */
export async function checkWorth(served: Served, json: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const want of JSON.parse(json) as Worth[]) checks.push(...(await checkScope(served, want)));
  return checks;
}
