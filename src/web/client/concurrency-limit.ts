// A browser opens at most six connections to a host. Slow requests may use two, so
// that they never block the quick requests.
const MAX_CONCURRENT = 2;

let running = 0;
const waiting: (() => void)[] = [];

export async function withConcurrencyLimit<Value>(work: () => Promise<Value>): Promise<Value> {
  if (running < MAX_CONCURRENT) running++;
  else await new Promise<void>((start) => waiting.push(start));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}
