import { Analyst } from '../analysis/analyst';
import type { Reading } from '../analysis/reading';
import { analystOptions, readSettings } from '../server/settings';
import { beforeEnd } from './lifetime';
import { loadDataset } from './load-dataset';
import { openStore } from './open-store';
import type { DatasetOptions } from './options';

/** What a command that asks one question starts with. */
export async function openReading(folder: string | undefined, options: DatasetOptions): Promise<Reading> {
  const settings = readSettings(process.env);
  const opened = await openStore(options, settings);
  await loadDataset(opened, folder, options);
  const analyst = new Analyst(opened.store, { ...analystOptions(settings), workers: 1 });
  beforeEnd(() => analyst.close());
  return analyst.read();
}
