import { type Measurement, median, milliseconds, repeat } from './measure';
import { timeScopedRanking, topIds, unseenScope } from './requests';
import type { Served } from './served';

const MEMBERS = 'members(first: 10) { nodes { influencer { id } newFollowupCount onlyFollowupCount } }';
const COUNTS = 'actionCount followerCount followupCount';

/** Times seeds, alternatives, a readout and a group of half the network, each with an empty cache. */
export async function compareDecisions(served: Served): Promise<Measurement[]> {
  const ask = (fields: string, scope = unseenScope()) =>
    served.ask(`query ($scope: Scope) { ${fields} }`, { scope });
  const time = async (fields: string) => median(await repeat(3, () => ask(fields)));
  const alternatives = [];
  for (const id of await topIds(served, 3)) {
    const scope = unseenScope();
    const table = (fields: string) =>
      ask(`influencer(id: "${id}", scope: $scope) { explanations { ${fields} } }`, scope);
    await table('coverage');
    alternatives.push(
      await milliseconds(() => table('alternatives { nodes { influencer { id } matchedCount similarity } }')),
    );
  }
  const gender = 'group(features: ["user.gender=female"], scope: $scope)';
  const beside = { beside: 'one scoped ranking', peer: await timeScopedRanking(served), atMost: 5 };
  return [
    {
      what: 'ten seeds, with both counts',
      ours: await time(`seeds(count: 10, scope: $scope) { followupCount ${MEMBERS} }`),
      ...beside,
    },
    { what: 'the alternatives of a six-row table', ours: median(alternatives), ...beside },
    { what: 'a group by one gender', ours: await time(`${gender} { ${COUNTS} }`), ...beside },
    {
      what: 'that group, with its table',
      ours: await time(`${gender} { ${COUNTS} explanations { rows { ${COUNTS} } } }`),
      ...beside,
    },
  ];
}
