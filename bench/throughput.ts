import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Measurement, median, milliseconds } from './measure';
import { TABLE, topIds } from './requests';
import { Served } from './served';

const CLIENTS = 16;
const WARMING_ROUNDS = 3;
const ROUNDS = 7;
const ROUND_MS = 1000;
const MOST_REQUESTS_IN_ROUND = 20_000;

/**
 * Asks Proxi and a bare Apollo server for the top influencer's table again and again. The servers take turns of one
 * second.
 */
export async function compareThroughput(served: Served, l: number): Promise<Measurement> {
  const [id] = await topIds(served, 1);
  const table = await served.ask(TABLE, { id, l });
  const bare = await Served.startScript([join(__dirname, 'bare-apollo.js'), JSON.stringify(table)], {
    NODE_ENV: 'production',
  });
  const [ours, peer]: number[][] = [[], []];
  try {
    for (let round = 0; round < WARMING_ROUNDS + ROUNDS; round++) {
      ours.push(await answersPerSecond(served, { id, l }, table));
      peer.push(await answersPerSecond(bare, { id, l }, table));
    }
  } finally {
    await bare.stop();
  }
  const [ourRate, peerRate] = [ours, peer].map((rates) => median(rates.slice(WARMING_ROUNDS)));
  // The rates are reported as times, so that lower is better, as in every other row.
  return {
    what: `1,000 cached tables for ${CLIENTS} clients`,
    ours: 1e6 / ourRate,
    beside: 'a bare Apollo server',
    peer: 1e6 / peerRate,
    atMost: 1.66,
    note: `${ourRate.toFixed(0)} and ${peerRate.toFixed(0)} a second: ${(ourRate / peerRate).toFixed(2)} of the peer's rate.`,
  };
}

async function answersPerSecond(server: Served, variables: object, expected: unknown): Promise<number> {
  const end = performance.now() + ROUND_MS;
  let asked = 0;
  const client = async () => {
    let answer;
    do {
      asked++;
      answer = await server.ask(TABLE, variables);
    } while (performance.now() < end && asked < MOST_REQUESTS_IN_ROUND);
    if (!isDeepStrictEqual(answer, expected)) throw new Error('The table differs under load.');
  };
  const ms = await milliseconds(() => Promise.all(Array.from({ length: CLIENTS }, client)));
  return (1000 * asked) / ms;
}
