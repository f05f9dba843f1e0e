import type { Logger } from 'pino';
import { Analyst, analystOptions } from '../analysis/analyst';
import type { Workers } from '../analysis/work/worker-pool';
import type { RuntimeSettings } from '../runtime/settings';
import { openChosenStore } from '../store/open/choose-store';
import { ensureDataset, type LoadOutcome } from '../store/open/ensure-dataset';
import type { DatasetOptions, Opener } from '../store/open/opener';
import { Metrics } from './metrics';
import { Uploads } from './uploads/uploads';

/** All routes share these services. */
export interface Services {
  analyst: Analyst;
  settings: RuntimeSettings;
  metrics: Metrics;
  uploads: Uploads;
  log: Logger;
}

export interface ServicesOpener extends Opener {
  log: Logger;
  /** `proxi serve` passes workers that it started early, so that they load while the store opens. */
  workers?: Workers;
  onLoad(outcome: LoadOutcome): void;
}

const POLL_EVERY_MS = 5000;

/** Opens the store, loads its dataset and starts the workers, for `proxi serve` and the library alike. */
export async function openServices(
  folder: string | undefined,
  options: DatasetOptions,
  settings: RuntimeSettings,
  opener: ServicesOpener,
): Promise<Services> {
  const { log } = opener;
  const metrics = new Metrics();
  const opened = await openChosenStore(options, settings, {
    ...opener,
    onQuery: (query) => metrics.queries.inc({ query }),
    onIncident({ kind, message, cause }) {
      metrics.incidents.inc({ kind });
      log.warn({ incident: kind, err: cause }, message);
    },
  });
  opener.onLoad(await ensureDataset(opened, folder, options, opener));
  await opened.store.current();
  const analyst = new Analyst(
    opened.store,
    {
      ...analystOptions(settings),
      onTask: (task) => metrics.tasks.inc({ task }),
    },
    opener.workers,
  );
  opener.beforeEnd(() => analyst.close());
  opener.beforeEnd(pollStore(analyst, log));
  metrics.watch(analyst);
  const uploads = await Uploads.open(opened.store, settings, log);
  opener.beforeEnd(() => uploads.close());
  return { analyst, settings, metrics, uploads, log };
}

/**
 * Polls the store, so that an idle server picks up other servers' changes and restarts a local Neo4j that has
 * died.
 */
function pollStore(analyst: Analyst, log: Logger): () => void {
  let isUnavailable = false;
  const timer = setInterval(() => {
    analyst.read().then(
      () => {
        if (isUnavailable) log.warn('Neo4j is back');
        isUnavailable = false;
      },
      (error: unknown) => {
        if (!isUnavailable) log.error({ err: error }, 'Neo4j is away');
        isUnavailable = true;
      },
    );
  }, POLL_EVERY_MS).unref();
  return () => clearInterval(timer);
}
