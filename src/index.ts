// This file is the entry point of Proxi as a library, which docs/library.md describes.
//
//   const proxi = await openProxi({ folder: './my-data' });
//   const { data, errors } = await proxi.query('{ influencers(first: 3) { nodes { id } } }');
//   app.use('/proxi', proxi.handler);
//   await proxi.close();
import { ProxiError } from './model/errors';
import { nodeVersionProblem } from './runtime/node-version.cjs';
import type { Proxi, ProxiOptions } from './server/embedded/types';

export { type ErrorCode, ProxiError } from './model/errors';
export type {
  Proxi,
  ProxiHandler,
  ProxiOptions,
  ProxiQueryError,
  ProxiQueryResult,
  ProxiSettings,
} from './server/embedded/types';

/** Opens a dataset as `proxi serve` does, but listens on no port. Rejects with a `ProxiError` that says what to mend. */
export async function openProxi(options: ProxiOptions = {}): Promise<Proxi> {
  const problem = nodeVersionProblem();
  if (problem) throw new ProxiError('SETUP', problem);
  // The rest of Proxi may fail to load on an older Node, so it is loaded only after the check.
  // It is loaded with `require`, because `import()` fails when the host application runs under Jest.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { openEmbedded } = require('./server/embedded/open') as typeof import('./server/embedded/open');
  return await openEmbedded(options);
}
