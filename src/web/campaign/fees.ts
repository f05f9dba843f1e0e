import type { Dataset } from '../client/dataset';
import { tabStorage } from '../client/storage';
import type { CampaignRoute } from '../routing/route';
import type { Named } from '../text/names';

// Fees are confidential and an address gets shared, so the tab's storage holds them. It outlives a reload.

export interface Cost {
  id: string;
  cost: number;
}

interface Saved {
  fees: Cost[];
  /** These entries of the list that was read last are nobody in the dataset. */
  unknown: string[];
  /** The campaign last showed these people. A person's own page needs them to finish a swap. */
  lineUp: Named[];
}

const keyOf = (part: keyof Saved, { name }: Dataset) => `${part} of ${name}`;

export const saved = <Part extends keyof Saved>(part: Part, dataset: Dataset) =>
  JSON.parse(tabStorage.getItem(keyOf(part, dataset)) ?? '[]') as Saved[Part];

export function save<Part extends keyof Saved>(part: Part, dataset: Dataset, items: Saved[Part]): void {
  if (items.length > 0) tabStorage.setItem(keyOf(part, dataset), JSON.stringify(items));
  else tabStorage.removeItem(keyOf(part, dataset));
}

/** Returns the fees that a campaign goes by. They are undefined if its address asks for none, or this tab has none. */
export function feesOf(route: CampaignRoute, dataset: Dataset): Cost[] | undefined {
  const fees = route.fees ? saved('fees', dataset) : [];
  return fees.length > 0 ? fees : undefined;
}

export function withoutFee(ids: string[], fees: Cost[] | undefined): string[] {
  const priced = new Set(fees?.map(({ id }) => id));
  return fees ? ids.filter((id) => !priced.has(id)) : [];
}

export const totalFee = (ids: string[], fees: Cost[] = []): number =>
  Math.round(100 * fees.reduce((sum, { id, cost }) => sum + (ids.includes(id) ? cost : 0), 0)) / 100;

/** Adds fees to the saved ones. A new fee replaces the same person's old fee. */
export function addFees(dataset: Dataset, fees: Cost[]): void {
  const byId = new Map([...saved('fees', dataset), ...fees].map((fee) => [fee.id, fee]));
  save('fees', dataset, [...byId.values()]);
}
