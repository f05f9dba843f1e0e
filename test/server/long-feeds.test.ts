import { serveFromMemory } from '../support/proxi';

const [INFLUENCERS, BYSTANDERS] = [700, 120_000];

/** Each influencer has two followups. The bystanders only make the dataset large. */
function crowd() {
  const [log, users] = [['user,action,time,via'], ['id,side']];
  for (let at = 0; at < INFLUENCERS; at++) {
    log.push(`s${at},a${at % 50},1700000000,`);
    for (const side of ['left', 'right']) {
      log.push(`${side}${at},a${at % 50},${1_700_000_001 + at},s${at}`);
      users.push(`${side}${at},${side}`);
    }
  }
  for (let at = 0; at < BYSTANDERS; at++) log.push(`b${at},other${at % 10},1700000000,`);
  return { 'log.csv': log.join('\n'), 'users.csv': users.join('\n') };
}

/** Counts the items of all typed arrays that this thread makes by length while it does some work. */
async function itemsAllocatedBy(work) {
  let items = 0;
  const real = { Uint8Array, Uint32Array, Int32Array, Float64Array };
  for (const [name, type] of Object.entries(real)) {
    const construct = (_, args) => {
      if (typeof args[0] === 'number') items += args[0];
      return new type(...args);
    };
    globalThis[name] = new Proxy(type, { construct });
  }
  await work().finally(() => Object.assign(globalThis, real));
  return items;
}

let proxi;
beforeAll(async () => (proxi = await serveFromMemory(crowd())));
afterAll(() => proxi.close());

const linesOf = async (feed) => (await (await fetch(`${proxi.url}/csv/${feed}`)).text()).trim().split('\r\n');

test.each([
  ['influencers.csv?', 1, /^s99,,700,1,2,2,2,2,2,100,/],
  ['followers.csv?', 2, /^s99,,right99,,1$/],
  ['followers.csv?feature=user.side=left&', 1, /^s99,,left99,,1$/],
  ['followups.csv?', 2, /^s99,,a49,,right99,,2023-11-14T22:15:00Z,100,1,,1,1,1$/],
  ['breakdown.csv?', 2, /^s99,,user.side,right,1,1,1,1,0.5,1,0.5,,1,1,1,,,$/],
  ['explanations.csv?l=1&', 2, /^s99,,2,user.side=right,1,1,1,1,1,0.5,1,1,0.5,1,/],
  ['timeline.csv?', 1, /^s99,,2023-11-01T00:00:00Z,2$/],
])('the cost of %s does not grow with its rows times the dataset', async (feed, rowsEach, ofS99) => {
  proxi.analyst.results.clear();
  proxi.tasks.length = 0;
  let lines;
  const items = await itemsAllocatedBy(async () => (lines = await linesOf(`${feed}top=${INFLUENCERS}`)));
  expect(lines).toHaveLength(1 + rowsEach * INFLUENCERS);
  expect(lines.findLast((line) => line.startsWith('s99,'))).toMatch(ofS99);
  expect(items).toBeLessThan(10 * BYSTANDERS);
  // Only a scan of all events is large enough to be sent to a worker.
  expect(proxi.tasks).not.toContain('cellsOfInfluencers');
});
