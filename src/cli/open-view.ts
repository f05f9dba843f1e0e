import { Analyst, analystOptions } from '../analysis/analyst';
import type { DatasetView } from '../analysis/dataset-view';
import { startWorkers } from '../analysis/work/worker-pool';
import { eventCount } from '../cascades/projection';
import { readSettings } from '../runtime/settings';
import { byUsualTime, watchStage } from '../runtime/stages';
import { MemoryStore } from '../store/memory/memory-store';
import { openChosenStore } from '../store/open/choose-store';
import { chooseDataset } from '../store/open/ensure-dataset';
import { afterAnswer, beforeEnd } from './lifetime';
import { describeLoad } from './load-dataset';
import { commandOpener } from './open-store';
import type { DatasetOptions } from './options';
import { progress } from './progress-display';
import { notify } from './terminal';

const EVENTS_PER_MS = 3000;

/**
 * Opens the dataset for a command that answers one question. The answer is computed in memory, and a new
 * dataset is stored only afterwards.
 */
export async function openView(folder: string | undefined, options: DatasetOptions): Promise<DatasetView> {
  const settings = readSettings(process.env);
  // The workers are started first, so that they load while the dataset does.
  const workers = startWorkers(settings.PROXI_WORKERS);
  beforeEnd(() => workers.destroy());
  const opened = await openChosenStore(options, settings, commandOpener);
  const chosen = await chooseDataset(opened, folder, options, commandOpener);
  const { outcome } = chosen;
  const isToBeStored = 'dataset' in outcome && opened.store.kind === 'NEO4J';
  // If storing is bound to fail, for example without Java, the command fails now instead of after its answer.
  if (isToBeStored) opened.checkPrerequisites();
  notify(...describeLoad(outcome));

  const pinned = new MemoryStore();
  await pinned.replace('dataset' in outcome ? outcome.dataset.snapshot : await opened.store.readOnce());
  const analyst = new Analyst(pinned, analystOptions(settings), workers);
  const view = await analyst.read();
  if (isToBeStored) {
    afterAnswer(() => {
      notify('Storing the dataset for later commands. Ctrl-C skips that.');
      return chosen.store();
    });
  }
  return view;
}

/**
 * Shows a progress bar while an answer is computed. The bar's pace is estimated from the number of events, because a
 * larger dataset takes longer to scan.
 */
export function whileAnswering<Answer>(
  { snapshot }: DatasetView,
  work: () => Promise<Answer>,
): Promise<Answer> {
  const usualMs = 1000 + eventCount(snapshot.projection) / EVENTS_PER_MS;
  return watchStage(progress, 'Working out the answer', byUsualTime(usualMs), work);
}
