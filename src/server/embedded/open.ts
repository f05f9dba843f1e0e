import { pino } from 'pino';
import { ProxiError } from '../../model/errors';
import { Cleanups } from '../../runtime/cleanups';
import { warningsAboutSettings } from '../../runtime/settings';
import { startWatchdog } from '../../store/local/exit-hook';
import { createApp } from '../app';
import { GraphqlRunner } from '../graphql';
import { openServices } from '../services';
import { mountable } from './mount';
import { OpenRequests } from './open-requests';
import { checkProxiOptions } from './options';
import type { Proxi, ProxiOptions, ProxiQueryResult } from './types';

/** Opens Proxi inside another program's process, where it must not print, handle signals or change V8's flags. */
export async function openEmbedded(given: ProxiOptions): Promise<Proxi> {
  const cleanups = new Cleanups();
  try {
    return await open(given, cleanups);
  } catch (error) {
    await cleanups.run();
    throw error;
  }
}

async function open(given: ProxiOptions, cleanups: Cleanups): Promise<Proxi> {
  const { folder, settings, basePath, log: sink, ...options } = checkProxiOptions(given);
  const log = pino(
    { level: sink ? settings.PROXI_LOG_LEVEL : 'silent' },
    { write: (line) => void sink?.write(line) },
  );
  const warnings: string[] = [];
  const warn = (...lines: string[]) => {
    warnings.push(...lines);
    for (const line of lines) log.warn(line);
  };
  warn(...warningsAboutSettings(process.env));

  const services = await openServices(folder, options, settings, {
    log,
    warn,
    notify: (message) => log.info(message),
    beforeEnd: cleanups.add,
    atProcessEnd: () => startWatchdog(options.home),
    onLoad(outcome) {
      if (outcome.kind === 'imported') warn(...outcome.dataset.report.warnings);
    },
  });
  const graphql = await GraphqlRunner.start(services);
  const requests = new OpenRequests();
  cleanups.add(() => requests.finish(settings.PROXI_DEADLINE_SECONDS));
  const app = await createApp(services, { graphql, gate: requests.gate });

  return {
    async query<Data>(source: string, variables?: object | null, operationName?: string) {
      if (cleanups.haveBegun) throw new ProxiError('CANCELLED', 'This Proxi has been closed.');
      return (await requests.track(graphql.run(source, variables, operationName))) as ProxiQueryResult<Data>;
    },
    handler: mountable(app, basePath),
    warnings,
    close: cleanups.run,
  };
}
