import { type Measurement, median, milliseconds, repeat } from './measure';
import { timeScopedRanking, topIds, unseenScope } from './requests';
import type { Served } from './served';

const COUNTS = 'actionCount followerCount followupCount';
const TEST = 'afterCount beforeCount expectedCount surplus pValue';
const tableBy = (algorithm: string, more: string) =>
  `explanations(algorithm: ${algorithm}) { coverage rows { features { id } ${COUNTS} ${more} } }`;

const FIELDS = {
  test: `chanceTest { ${TEST} }`,
  verdict: `chanceTest { ${TEST} qValue verdict }`,
  greedy: `${COUNTS} ${tableBy('GREEDY', '')}`,
  distinctive: tableBy('DISTINCTIVE', 'lift'),
  best: tableBy('BEST', 'lift'),
};

/** Times the chance test and DISTINCTIVE for the top ten influencers, each with an empty cache. */
export async function compareValidation(served: Served): Promise<Measurement[]> {
  let changes = 0;
  // Any change empties the cache.
  const forget = () =>
    served.ask(
      `mutation { addData(input: { users: [{ id: "bench", name: "${changes++}" }] }) { dataset { version } } }`,
    );
  const time = (id: string, fields: string) =>
    milliseconds(() => served.ask(`{ influencer(id: "${id}") { ${fields} } }`));
  const ids = await topIds(served, 15);
  const coldMedian = async (fields: string) => {
    const times = [];
    // The five influencers below the top ten go first, to warm the code up.
    for (const id of ids.toReversed()) times.unshift(await forget().then(() => time(id, fields)));
    return median(times.slice(0, 10));
  };
  const [greedy, best] = [await coldMedian(FIELDS.greedy), await coldMedian(FIELDS.best)];
  const everyone = `query ($scope: Scope) { influencers(scope: $scope, orderBy: SURPLUS) { nodes { ${FIELDS.verdict} } } }`;
  const firstGreedy = { beside: 'a first GREEDY request', peer: greedy };
  return [
    {
      what: "everyone's chance test, with the ranking by surplus",
      ours: median(await repeat(3, () => served.ask(everyone, { scope: unseenScope() }))),
      beside: 'one scoped ranking',
      peer: await timeScopedRanking(served),
      atMost: 5,
    },
    {
      what: "one influencer's chance test, to the p-value",
      ours: await coldMedian(FIELDS.test),
      ...firstGreedy,
      atMost: 1,
    },
    {
      what: 'the first verdict, which tests everyone',
      ours: await forget().then(() => time(ids[0], FIELDS.verdict)),
      ...firstGreedy,
    },
    {
      what: 'each later verdict',
      ours: median(await repeat(9, (run) => time(ids[run + 1], FIELDS.verdict))),
      ...firstGreedy,
      atMost: 1,
    },
    {
      what: 'a first DISTINCTIVE table with its lifts',
      ours: await coldMedian(FIELDS.distinctive),
      beside: 'a first BEST table with its lifts',
      peer: best,
      atMost: 2,
    },
  ];
}

/** Asks for the verdicts that `browse` leaves out, so that the server's memory includes them too. */
export async function browseVerdicts(served: Served): Promise<void> {
  await served.ask(
    '{ influencers(orderBy: SURPLUS, where: { activeSince: "2024-01-01" }) { nodes { directCount } } }',
  );
  for (const id of await topIds(served, 30))
    await served.ask(
      `{ influencer(id: "${id}") { ${FIELDS.verdict} ${FIELDS.distinctive} timeline { followupCount } } }`,
    );
}
