import { createHash } from 'node:crypto';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { RequestHandler } from 'express';
import { VERSION } from '../../runtime/package-files';
import { versionKey } from '../../store/snapshot';
import { Deadline } from '../requests';
import type { Services } from '../services';
import { csvText } from './csv-text';
import { openFeed } from './feed-rows';
import { canStream, sendWhole, stream } from './send';

// Excel reads a file without a byte order mark in the machine's legacy code page instead of UTF-8.
const BYTE_ORDER_MARK = '\uFEFF';

export function feedHandler(name: string, { analyst, settings, log }: Services): RequestHandler {
  return async (request, response) => {
    const deadline = new Deadline(response, settings.PROXI_DEADLINE_SECONDS);
    const query = new URL(request.originalUrl, 'http://localhost').searchParams;
    const view = await analyst.read(deadline.signal);
    const { columns, raw, batches } = await openFeed(view, name, query);

    query.delete('token');
    const identity = [VERSION, versionKey(view.snapshot), settings.PROXI_SEARCH_BUDGET, name, query].join(
      '\n',
    );
    const etag = `"${createHash('sha256').update(identity).digest('base64url')}"`;
    response.set({ ETag: etag, 'Cache-Control': 'private, no-cache' });
    // Express's `request.fresh` is of no use here, because it honours the "no-cache" that fetch() adds to
    // every conditional request.
    if (request.get('If-None-Match')?.includes(etag)) return void response.status(304).end();

    // The first batch is computed before the headers are sent, so that most failures still get an error
    // status.
    let batch = await batches.next();
    response.type('text/csv; charset=utf-8').set('Content-Disposition', `inline; filename="${name}.csv"`);
    if (request.method === 'HEAD') return void response.end();

    async function* text() {
      yield BYTE_ORDER_MARK + csvText([columns], raw);
      for (; !batch.done; batch = await batches.next()) {
        // The deadline bounds the work for each batch, not the time that a slow reader takes.
        deadline.pause();
        yield csvText(batch.value, raw);
        await letOthersRun();
        deadline.restart();
      }
    }
    if (canStream(request)) await stream(text(), response, log);
    else await sendWhole(text(), response, settings.PROXI_MAX_REQUEST_MB);
  };
}
