import { Option } from 'commander';
import type { Cost } from '../analysis/costs';
import type { DatasetView } from '../analysis/dataset-view';
import { readCosts } from '../input/read-costs';
import { notify } from './terminal';

export interface CostsOptions {
  costs?: string;
}

export const costsOption = (purpose: string): Option =>
  new Option('--costs <file>', `a table with the columns id and cost, ${purpose}`);

/** Reads the file of fees, if the command was given one. */
export async function costsOf({ snapshot }: DatasetView, options: CostsOptions): Promise<Cost[] | undefined> {
  if (options.costs === undefined) return undefined;
  const { costs, warnings } = await readCosts(options.costs, snapshot.settings.currency);
  notify(...warnings.map((warning) => `Warning: ${warning}`));
  return costs;
}
