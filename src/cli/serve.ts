import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Command } from 'commander';
import { destination, pino } from 'pino';
import { startWorkers } from '../analysis/work/worker-pool';
import { filesInUse } from '../input/fingerprint';
import { packageFile } from '../runtime/package-files';
import { keepHeapTight, shrinkHeap } from '../runtime/reclaim';
import { warningsAboutSettings, readSettings } from '../runtime/settings';
import { Access } from '../server/access';
import { listen } from '../server/listen';
import { openServices } from '../server/services';
import { warmUp } from '../server/warm-up';
import { memoryStoreFor } from '../store/open/choose-store';
import { beforeEnd, expectToBeStopped, isEnding } from './lifetime';
import { describeLoad } from './load-dataset';
import { commandOpener } from './open-store';
import { type DatasetOptions, FOLDER_HELP, wholeNumber, withDatasetOptions } from './options';
import { progress } from './progress-display';
import { notify, print } from './terminal';

interface ServeOptions extends DatasetOptions {
  port: number;
  host: string;
}

const LARGE_FOLDER_BYTES = 32 << 20;

export const serveCommand = withDatasetOptions(
  new Command('serve')
    .description('serve the page, the GraphQL API and the CSV feeds')
    .argument('[folder]', FOLDER_HELP)
    .option('--port <port>', 'the port to listen on; 0 picks a free one', wholeNumber(0, 65_535), 4000)
    .option('--host <address>', 'the address to listen on; any but loopback needs a token', '127.0.0.1'),
).action(serve);

async function serve(folder: string | undefined, options: ServeOptions): Promise<void> {
  const { host, port } = options;
  const settings = readSettings(process.env);
  notify(...warningsAboutSettings(process.env).map((warning) => `Warning: ${warning}`));
  new Access(settings).checkAddress(host);
  // The port is tried now, so that a taken port is reported before a long import instead of after it.
  await (await listen((_request, response) => response.destroy(), host, port)).close();

  const { bytes = 0, readsDatabase = false } = folder === undefined ? {} : await filesInUse(folder);
  // A large folder is imported by running `proxi import` in a child process. A folder whose tables come from a database
  // is not, because that command would query the database again, while a server should reuse the stored data.
  const isLarge = folder !== undefined && bytes > LARGE_FOLDER_BYTES && !readsDatabase;
  const usesChildProcess = isLarge && !memoryStoreFor(options, settings);
  if (usesChildProcess && !(await importInChildProcess(folder, options))) return;

  keepHeapTight();

  // The log is written asynchronously, and lines are dropped when its buffer is full, so that a stalled
  // reader cannot block the server.
  const log = pino(
    { level: settings.PROXI_LOG_LEVEL },
    destination({ dest: 2, sync: false, maxLength: 4 << 20 }),
  );
  let isServing = false;
  const workers = startWorkers(settings.PROXI_WORKERS);
  beforeEnd(() => workers.destroy());
  const [services, { createApp }] = await Promise.all([
    openServices(usesChildProcess ? undefined : folder, options, settings, {
      ...commandOpener,
      // Progress lines would break a running server's JSON log, so progress is shown only during the start, and during
      // a shutdown on a terminal.
      progress(...step) {
        if (!isServing || (isEnding() && process.stderr.isTTY)) progress(...step);
      },
      log,
      workers,
      onLoad: (outcome) => print(...describeLoad(outcome)),
    }),
    // The API's libraries are slow to load, so they are imported here, while Neo4j starts.
    import('../server/app.js'),
  ]);
  const { store } = services.analyst;
  const { name } = (await store.current()).settings;
  await shrinkHeap();
  await warmUp(services);
  services.metrics.watchProcess();

  const server = await listen(await createApp(services), host, port);
  beforeEnd(async () => {
    log.info('stopping');
    await server.close(settings.PROXI_DEADLINE_SECONDS);
  });
  expectToBeStopped();
  isServing = true;
  print(
    '',
    `Proxi is serving "${name}" from ${store.kind === 'NEO4J' ? 'Neo4j' : 'memory, and saves nothing'}.`,
    `  Page      ${server.url}/`,
    `  Explorer  ${server.url}/graphiql`,
    `  GraphQL   ${server.url}/graphql`,
  );
  await new Promise(() => undefined);
}

/**
 * Runs `proxi import` and returns whether it succeeded. An import needs several times the memory of serving,
 * and only a child process returns all of it to the system.
 */
async function importInChildProcess(
  folder: string,
  { home, replace, skipBadRows }: ServeOptions,
): Promise<boolean> {
  const flags = [
    `--home=${home}`,
    ...(replace ? ['--replace'] : []),
    ...(skipBadRows ? ['--skip-bad-rows'] : []),
  ];
  const child = spawn(
    process.execPath,
    [packageFile('dist', 'cli', 'main.js'), 'import', ...flags, '--', folder],
    { stdio: 'inherit' },
  );
  const exited = once(child, 'exit');
  beforeEnd(() => child.kill() && exited);
  await exited;
  if (child.exitCode !== 0) process.exitCode = child.exitCode ?? 1;
  return child.exitCode === 0;
}
