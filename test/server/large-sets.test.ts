import { FollowupSet } from '../../src/analysis/followup-set';
import { EVERYTHING } from '../../src/cascades/scope';
import { until } from '../support/client';
import { serveFromMemory } from '../support/proxi';

/** "star" is reposted by so many fans, and each of some "small" users by one of those fans on another action. */
function star(fans, smalls = 0) {
  const rows = ['user,action,time,via', 'star,a,1700000000,', 'star,b,1700000000,'];
  for (let fan = 0; fan < fans; fan++) rows.push(`f${fan},a,${1_700_000_001 + fan},star`);
  for (let at = 0; at < smalls; at++) rows.push(`s${at},b,1700000001,star`, `f${at},b,1700000002,s${at}`);
  return { 'log.csv': rows.join('\n'), 'actions.csv': 'id,tag\na,big\nb,small' };
}

let proxi;
afterEach(() => proxi.close());

test('all work on a large set runs in workers', async () => {
  proxi = await serveFromMemory(star(110_000));
  const { influencer } = await proxi.ask(`{ influencer(id: "star") {
    followerCount
    overlap(with: "star") { followupCount }
    breakdown { nodes { followupCount actions { totalCount } } }
    followups(follower: "f109999") { nodes { path { user { id } } } }
    all: followups(first: 1) { totalCount }
  } }`);
  expect(influencer).toEqual({
    followerCount: 110_000,
    overlap: { followupCount: 110_000 },
    breakdown: { nodes: [{ followupCount: 110_000, actions: { totalCount: 1 } }] },
    followups: { nodes: [{ path: [{ user: { id: 'star' } }, { user: { id: 'f109999' } }] }] },
    all: { totalCount: 110_000 },
  });
  expect(proxi.tasks).toEqual(
    expect.arrayContaining([
      ...['cellsOfInfluencers', 'selectFollowups', 'narrowFollowups', 'breakDown', 'tallyKeys', 'groupRows'],
      ...['pickFollowups', 'inListOrder', 'traceChains', 'indexFollowups', 'countShared'],
    ]),
  );
});

test('the other side of an overlap is built and paid for once, however many rows ask', async () => {
  proxi = await serveFromMemory(star(20_000, 200), { PROXI_MAX_REQUEST_MB: '4' });
  const { influencers } = await proxi.ask(
    '{ influencers(first: 1000) { nodes { overlap(with: "star") { followupCount followerCount } } } }',
  );
  expect(influencers.nodes.map((node) => node.overlap)).toEqual([
    { followupCount: 20_400, followerCount: 20_200 },
    ...Array(200).fill({ followupCount: 1, followerCount: 1 }),
  ]);
  expect(proxi.tasks.filter((task) => task === 'indexFollowups')).toHaveLength(1);
});

test('a request that joins the work of one that is over its limit does that work itself', async () => {
  proxi = await serveFromMemory(star(1000), { PROXI_MAX_REQUEST_MB: '1' });
  const [greedy, modest] = await Promise.all([proxi.analyst.read(), proxi.analyst.read()]);
  let isJoined = false;
  const started = greedy.cache.perVersion('shared', async () => {
    await until(() => isJoined);
    return greedy.memory.hold(new Uint8Array(2 << 20));
  });
  const joined = modest.cache.perVersion('shared', async () => modest.memory.hold(Uint8Array.of(7)));
  isJoined = true;
  await expect(started).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect([...(await joined)]).toEqual([7]);
});

test('an action from before the period counts once it is followed up inside it', async () => {
  proxi = await serveFromMemory(star(5, 1));
  const counts = 'actionCount followupCount followupsPerAction actions { totalCount }';
  const scope = 'scope: { from: "2023-11-14T22:13:23Z" }';
  const expected = { actionCount: 1, followupCount: 3, followupsPerAction: 3, actions: { totalCount: 1 } };
  expect(
    await proxi.ask(
      `{ influencer(id: "star", ${scope}) { ${counts} } group(ids: ["star", "s0"], ${scope}) { ${counts} } }`,
    ),
  ).toEqual({ influencer: expected, group: expected });
});

test('an overlap is charged for its two sets alone', async () => {
  // They take 48 bytes a followup, which just fits; a charge for the lookup would add 12.
  proxi = await serveFromMemory(star(21_000, 1), { PROXI_MAX_REQUEST_MB: '1' });
  expect(await proxi.ask('{ influencer(id: "s0") { overlap(with: "star") { followupCount } } }')).toEqual({
    influencer: { overlap: { followupCount: 1 } },
  });
});

describe("where the network's followups outgrow both the cache and a request's memory", () => {
  /** Each of 110 influencers has 500 followups, each on an action of its own. */
  function wide() {
    const [log, actions] = [['user,action,time,via'], ['id,tag']];
    for (let at = 0; at < 55_000; at++) {
      log.push(`s${at % 110},a${at},1700000000,`, `fan,a${at},1700000001,s${at % 110}`);
      actions.push(`a${at},t${at % 3}`);
    }
    return { 'log.csv': log.join('\n'), 'actions.csv': actions.join('\n') };
  }
  const linesOf = async (feed) => (await (await fetch(`${proxi.url}/csv/${feed}`)).text()).trim().split('\n');

  test('a feed with their coverage still answers, and workers read them without a copy', async () => {
    proxi = await serveFromMemory(wide(), { PROXI_CACHE_MB: '1', PROXI_MAX_REQUEST_MB: '1' });
    expect(await linesOf('explanations.csv?influencer=s0&l=1')).toHaveLength(1 + 3);

    const cube = await FollowupSet.ofInfluencer(await proxi.analyst.read(), 0, EVERYTHING).networkCube();
    expect(Object.values(cube).map(({ buffer }) => String(buffer))).toEqual(
      Array(5).fill('[object SharedArrayBuffer]'),
    );
    const coverageIn = (hops) =>
      `h${hops}: influencer(id: "s0", scope: { maxHops: ${hops} }) { explanations(l: 1) { networkCoverage } }`;
    expect(await proxi.errorsOf(`{ ${coverageIn(1)} ${coverageIn(2)} }`)).toEqual([
      expect.stringMatching(/^LIMIT_EXCEEDED/),
    ]);
  });

  test('a long feed gathers them once', async () => {
    proxi = await serveFromMemory(wide(), { PROXI_CACHE_MB: '1' });
    expect(await linesOf('explanations.csv?top=110&l=1&k=1')).toHaveLength(1 + 110);
    expect(proxi.tasks.filter((task) => task === 'cubeOfNetwork')).toHaveLength(1);
  });
});
