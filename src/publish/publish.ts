import type { Analyst } from '../analysis/analyst';
import { findWindow } from '../analysis/chance';
import { findScope } from '../analysis/find-scope';
import { rankingIn } from '../analysis/influencers';
import { describeCoarseTimes } from '../analysis/wording';
import { versionKey } from '../store/snapshot';
import { csvChunks } from './csv-chunks';
import { datasetRows } from './rows/dataset-rows';
import type { PublishQuestion, PublishRequest } from './rows/question';
import { influencerRows, topRows } from './rows/influencer-rows';
import { PUBLISHED_NAMES, type PublishedName } from './tables';
import type { Publisher, PublishTarget } from './target';

export interface Publication {
  name: string;
  version: string;
  rowCounts: Record<PublishedName, number>;
  /** These lines of advice help the user to read the published figures. */
  advice: string[];
}

async function* rowsOf(question: PublishQuestion) {
  yield* datasetRows(question);
  yield* influencerRows(question);
  yield* topRows(question);
}

/** Publishes the latest version of the dataset. Every row comes from that version, whatever changes meanwhile. */
export async function publishDataset(
  analyst: Analyst,
  target: PublishTarget,
  request: PublishRequest,
  publisher: Publisher,
): Promise<Publication> {
  const { signal, progress } = publisher;
  // Batches of rows are computed in advance. A separate abort signal lets a failed publication cancel them too.
  const ended = new AbortController();
  const end = () => ended.abort(signal.reason);
  signal.addEventListener('abort', end);
  try {
    signal.throwIfAborted();
    return await target.replace(async (append) => {
      const view = await analyst.read(ended.signal);
      const scope = await findScope(view, request.scope);
      const window = findWindow(view.snapshot, request.windowSeconds);
      const ranking = await rankingIn(view, scope);
      const rowCounts = Object.fromEntries(
        PUBLISHED_NAMES.map((name) => [name, 0]),
      ) as Publication['rowCounts'];
      const advice = await describeCoarseTimes(view, window / 1e6);
      for await (const rows of rowsOf({ view, request, scope, window, ranking, progress, advice })) {
        for (const chunk of csvChunks(rows, target.textForms)) {
          ended.signal.throwIfAborted();
          await append(rows.table, chunk);
          rowCounts[rows.table] += chunk.rowCount;
        }
      }
      return { name: view.snapshot.settings.name, version: versionKey(view.snapshot), rowCounts, advice };
    }, publisher);
  } finally {
    signal.removeEventListener('abort', end);
    end();
  }
}
