import { checkRoomToWrite } from '../local/disk-space';
import { pathsIn } from '../local/home';
import { homeHasDatabase, type LocalNeo4j } from '../local/local-neo4j';
import { hasLaunchedStore } from '../local/server';
import { logPositionOf } from '../local/transaction-logs';
import type { Neo4jHost } from '../neo4j/host';

/** Adapts a home's own Neo4j to the interface that the store uses. */
export function localHost(local: LocalNeo4j, home: string): Neo4jHost {
  const paths = pathsIn(home);
  let serverPid: number | null = null;
  return {
    async start() {
      const address = await local.start();
      serverPid = local.pid();
      return address;
    },
    isEmpty: () => !homeHasDatabase(home),
    logPosition: () => logPositionOf(paths),
    checkDisk: (bytes) => checkRoomToWrite(paths, bytes),
    hasLostItsFiles: () => local.pid() !== serverPid || !hasLaunchedStore(paths),
    bulkLoad: (write, options) => local.bulkLoad(write, options),
    leave: () => local.leave(),
  };
}
