// A browser opens six connections to a host. Slow requests get two, so that they never hold up the others.
const WIDTH = 2;

let running = 0;
const waiting: (() => void)[] = [];

export async function inSlowLane<Value>(work: () => Promise<Value>): Promise<Value> {
  if (running < WIDTH) running++;
  else await new Promise<void>((start) => waiting.push(start));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}
