import type { Logger } from 'pino';
import type { Analyst } from '../analysis/analyst';
import type { Metrics } from './metrics';
import type { ServerSettings } from './settings';

/** What every route may use. */
export interface Services {
  analyst: Analyst;
  settings: ServerSettings;
  metrics: Metrics;
  log: Logger;
}
