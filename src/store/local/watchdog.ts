// `startWatchdog` runs this script as a separate process. Its arguments are a home and the pid to watch.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathsIn } from './home';
import { LocalNeo4j } from './local-neo4j';
import { startOf } from './processes';

async function watch(home: string, pid: number): Promise<void> {
  const start = startOf(pid);
  await once(process.stdin.resume(), 'end');
  // Standard input closes just before the watched process ends. Until it has fully ended, that process still counts as
  // a user of Neo4j, so the watchdog waits.
  while (start !== null && startOf(pid) === start) await sleep(20);
  // Joining and then leaving stops Neo4j if nobody else uses it. That is skipped if the data folder was deleted,
  // because joining would create the folder again.
  if (existsSync(pathsIn(home).lastJoin)) await (await LocalNeo4j.join(home)).leave();
}

void watch(process.argv[2], Number(process.argv[3]));
