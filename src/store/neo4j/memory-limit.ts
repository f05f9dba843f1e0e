import type { RunQuery } from './connection';
import { isFromNeo4j, isUnavailable } from './driver-errors';

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

/** Returns the lowest of Neo4j's limits on a transaction's memory, or undefined if Neo4j has none or does not tell. */
export async function readMemoryLimit(run: RunQuery): Promise<number | undefined> {
  const settings = await run<{ value: string | null }>('memory-limits').catch((error: unknown) => {
    // Aura does not offer SHOW SETTINGS, and elsewhere it takes a privilege. Proxi can do without the answer.
    if (isFromNeo4j(error) && !isUnavailable(error)) return [];
    throw error;
  });
  const limits = settings.flatMap(({ value }) => {
    const [, number = '0', unit = 'B'] = /^([\d.,]+)(B|[KMGT]iB)$/.exec(value ?? '') ?? [];
    return Number(number.replace(',', '.')) * 1024 ** UNITS.indexOf(unit) || [];
  });
  return limits.length > 0 ? Math.min(...limits) : undefined;
}
