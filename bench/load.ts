import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../src/model/ordering';
import type { Snapshot } from '../src/store/snapshot';
import { ADD, eventSource } from './changing';
import { type Measurement, median, milliseconds, quantile } from './measure';
import { topIds, unseenScope } from './requests';
import { residentMb, Served } from './served';

const CLIENTS = 50;
const LOAD_SECONDS = 60;
const LATENCY_SECONDS = 15;
const CHANGE_ONE_IN = 25;

const DRILL_DOWNS = [
  'rank actionCount followerCount explanations { coverage rows { features { id } followupCount lift } }',
  'explanations(k: 2) { rows { followers(first: 5) { totalCount nodes { user { id } followupCount } } } }',
  'breakdown(first: 3) { nodes { feature { id } share explanations(k: 2, l: 2) { coveredCount } } }',
  'followups(first: 5) { totalCount nodes { hops time path { user { id } } } }',
].map((fields) => `query ($id: ID!) { dataset { version } influencer(id: $id) { ${fields} } }`);

interface Exchange {
  query: string;
  variables: object;
  version: number;
  answer?: unknown;
}

interface Data {
  dataset?: { version: string };
  addData?: { dataset: { version: string } };
  influencer?: unknown;
}

/** Runs fifty clients for a minute. Every answer is then checked against a memory store that replays the changes. */
export async function runLoad(served: Served, snapshot: Snapshot, folder: string): Promise<Measurement> {
  const { below, events } = eventSource(snapshot);
  const ids = await topIds(served, 200);
  const exchanges: Exchange[] = [];
  const memory: number[] = [];
  let refused = 0;
  const end = Date.now() + LOAD_SECONDS * 1000;
  const watch = setInterval(() => memory.push(residentMb(served.pid, 'VmRSS')), 250);
  const client = async () => {
    while (Date.now() < end) {
      const isChange = below(CHANGE_ONE_IN) === 0;
      const query = isChange ? ADD : DRILL_DOWNS[below(DRILL_DOWNS.length)];
      // Each change adds a different user, so that each change makes a new version.
      const variables = isChange
        ? { events: [...events(4), { ...events(1)[0], user: `new${below(2 ** 40)}` }] }
        : { id: ids[below(ids.length)] };
      const { status, data, errors } = await served.post<Data>(query, variables);
      if (status === 503) refused++;
      else if (errors) throw new Error(errors[0].message);
      else
        exchanges.push({
          query,
          variables,
          version: Number((data.addData ?? data).dataset?.version.split('.')[1]),
          answer: data.influencer,
        });
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client)).finally(() => clearInterval(watch));

  const changes = await checkAnswers(exchanges, folder);
  const third = (part: number) =>
    median(memory.slice((part * memory.length) / 3, ((part + 1) * memory.length) / 3));
  const note = `${exchanges.length - changes} answers, all right; ${changes} changes; ${refused} refused with 503; peak ${Math.max(...memory).toFixed(0)} MB.`;
  return {
    what: `memory in the last third of a minute of ${CLIENTS} clients`,
    ours: third(2),
    beside: 'the middle third',
    peer: third(1),
    unit: 'MB',
    atMost: 1.1,
    note,
  };
}

async function checkAnswers(exchanges: Exchange[], folder: string): Promise<number> {
  const reference = await Served.start([folder, '--store=memory']);
  const byVersion = groupBy(exchanges, ({ version }) => version);
  const last = Math.max(...byVersion.keys());
  try {
    for (let version = 0; version <= last; version++) {
      const { change = [], read = [] } = Object.fromEntries(
        groupBy(byVersion.get(version) ?? [], ({ query }) => (query === ADD ? 'change' : 'read')),
      );
      if (change.length !== Math.sign(version))
        throw new Error(`Version ${version} was made by ${change.length} changes.`);
      for (const { query, variables, answer } of [...change, ...read]) {
        const { influencer } = await reference.ask<Data>(query, variables);
        if (!isDeepStrictEqual(influencer, answer))
          throw new Error(`A wrong answer at version ${version}: ${JSON.stringify(variables)}`);
      }
    }
  } finally {
    await reference.stop();
  }
  return last;
}

// This query runs as many of the largest searches on half the network as the cost limit allows.
const HARDEST = `query ($scope: Scope) { group(features: ["user.gender=female"], scope: $scope) { ${Array.from(
  { length: 150 },
  (_, at) =>
    `a${at}: explanations(k: ${50 - (at % 50)}, l: ${10 - Math.floor(at / 50)}, algorithm: BEST) { upperBound }`,
).join(' ')} } }`;

/** Measures the 99th percentile of a cached request's time, with and without a client that keeps every worker busy. */
export async function compareLatency(served: Served): Promise<Measurement> {
  const [id] = await topIds(served, 1);
  const sample = async () => {
    const times = [];
    for (const end = Date.now() + LATENCY_SECONDS * 1000; Date.now() < end; await sleep(2)) {
      times.push(await milliseconds(() => served.ask(DRILL_DOWNS[0], { id })));
    }
    return quantile(times, 0.99);
  };
  await sample();
  const alone = await sample();
  const done = new AbortController();
  const hog = (async () => {
    while (!done.signal.aborted) {
      const { status } = await served
        .post(HARDEST, { scope: unseenScope() }, done.signal)
        .catch(() => ({ status: 200 }));
      if (status !== 200) throw new Error(`The hardest search was refused with ${status}.`);
    }
  })();
  const [beside] = await Promise.all([sample().finally(() => done.abort()), hog]);
  return {
    what: '99th percentile of a cached request beside the hardest search',
    ours: beside,
    beside: 'without it',
    peer: alone,
    atMost: 3,
  };
}
