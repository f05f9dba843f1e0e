import { mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Claims } from './claims';

/** Returns the paths of Neo4j's files in a Proxi home. */
export function pathsIn(home: string) {
  const root = join(home, 'neo4j');
  return {
    root,
    data: join(root, 'data'),
    transactions: join(root, 'data', 'transactions'),
    newData: join(root, 'data.new'),
    oldData: join(root, 'data.old'),
    scratch: join(root, 'scratch'),
    ballast: join(root, 'ballast'),
    password: join(root, 'password'),
    lastLaunch: join(root, 'run', 'launch.json'),
    lastJoin: join(root, 'run', 'last-join'),
    log: join(root, 'logs', 'console.log'),
  };
}

export type HomePaths = ReturnType<typeof pathsIn>;
export type Home = HomePaths & { claims: Claims };

export function openHome(home: string): Home {
  mkdirSync(home, { recursive: true });
  const paths = pathsIn(realpathSync(home));
  mkdirSync(paths.root, { recursive: true, mode: 0o700 });
  return { ...paths, claims: new Claims(join(paths.root, 'run')) };
}
