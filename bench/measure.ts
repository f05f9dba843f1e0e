export async function milliseconds(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** Runs the work several times in a row, and returns the time of each run. */
export async function repeat(times: number, work: (run: number) => unknown): Promise<number[]> {
  const all = [];
  for (let run = 0; run < times; run++) all.push(await milliseconds(() => work(run)));
  return all;
}

const ROUNDS = 3;

/** Returns the median of each timing. The timings take turns, so that a busy moment does not slow only one of them. */
export async function inTurn(timings: (() => Promise<number>)[]): Promise<number[]> {
  const times = timings.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, timing] of timings.entries()) times[at].push(await timing());
  return times.map(median);
}

export interface Measurement {
  what: string;
  beside: string;
  ours: number;
  /** This is the figure that Proxi is compared with, or null if that run did not finish. */
  peer: number | null;
  unit?: string;
  /** Proxi's figure may be at most this multiple of the peer's figure. */
  atMost?: number;
  note?: string;
}

const figure = (value: number) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 4 });

export function printHeading(): void {
  console.log(
    '| data | what | Proxi | beside | peer | ratio | target | note |\n|---|---|--:|---|--:|--:|---|---|',
  );
}

/** Prints a row of a Markdown table as soon as it is measured. */
export function print(
  data: string,
  { what, beside, ours, peer, unit = 'ms', atMost, note = '' }: Measurement,
): void {
  const isMet = peer === null || ours <= peer * (atMost ?? Infinity);
  const target = atMost === undefined ? '' : `≤ ${atMost}${isMet ? '' : ', MISSED'}`;
  const peerCells = peer === null ? ['', ''] : [`${figure(peer)} ${unit}`, figure(ours / peer)];
  console.log(
    `| ${[data, what, `${figure(ours)} ${unit}`, beside, ...peerCells, target, note].join(' | ')} |`,
  );
}
