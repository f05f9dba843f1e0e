import { totalmem } from 'node:os';
import { ProxiError } from '../../model/errors';

const MEGABYTE = 2 ** 20;

function machineMegabytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;
}

/**
 * Returns the size set in the environment variable, or else a share of the machine's memory, kept between `least` and
 * `most` megabytes.
 */
function memorySize(variable: string, share: number, least: number, most: number): string {
  const given = process.env[variable];
  if (!given) return `${Math.round(Math.min(Math.max(machineMegabytes() * share, least), most))}m`;
  const size = /^([1-9]\d*[mg])(?:i?b)?$/.exec(given.trim().toLowerCase())?.[1];
  if (size) return size;
  throw new ProxiError('SETUP', `${variable} is "${given}": set it to a size such as 512m or 4g.`);
}

// Neo4j takes heap and page cache only as it needs them. A page cache of 4 GB holds 40 million relationships with their
// nodes, and the rest of the machine is left to Proxi's projection.
export const heapSize = () => memorySize('PROXI_NEO4J_HEAP', 1 / 5, 512, 4096);
const pageCacheSize = () => memorySize('PROXI_NEO4J_PAGECACHE', 1 / 5, 128, 4096);

export function requestedPort(): number | null {
  const given = process.env.PROXI_NEO4J_PORT;
  if (!given) return null;
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= 65535) return Number(given);
  throw new ProxiError(
    'SETUP',
    `PROXI_NEO4J_PORT is "${given}": set it to a port from 1 to 65535, or unset it.`,
  );
}

/** The server and the offline importer must both run with these settings. */
export const STORE_SETTINGS = {
  'db.tx_log.preallocate': false,
  'db.tx_log.rotation.size': '32m',
  'db.tx_log.rotation.retention_policy': 'keep_none',
};

export function neo4jServerSettings(port: number) {
  return {
    ...STORE_SETTINGS,
    'server.bolt.listen_address': `127.0.0.1:${port}`,
    'server.bolt.advertised_address': `127.0.0.1:${port}`,
    'server.http.enabled': false,
    'server.https.enabled': false,
    'dbms.usage_report.enabled': false,
    'client.allow_telemetry': false,
    'server.memory.pagecache.size': pageCacheSize(),
    // Neo4j takes a checkpoint after every 256 MB of transaction log instead of by the clock, which keeps the log small
    // and crash recovery short however fast an import writes.
    'db.checkpoint': 'volume',
    'db.checkpoint.interval.volume': '256m',
    // These two settings speed up the building of indexes, for which Neo4j by default uses one core and 1 MB blocks.
    'internal.dbms.index_population.workers': 0,
    'internal.dbms.index.populator_block_size': '32m',
    'db.shutdown_transaction_end_timeout': '1s',
    'internal.dbms.bolt.netty_server_shutdown_quiet_period': 0,
  };
}
