import { type Scope, scopeKey } from '../cascades/scope';
import { tableText } from '../explain/layout/table-text';
import { layOutTree, type LayoutNode } from '../explain/layout/tree';
import type { Algorithm } from '../explain/mine';
import type { Feature } from '../features/dictionary';
import { conjoin } from '../features/feature-index';
import { checkRange } from '../model/errors';
import { ratio } from '../model/numbers';
import { type CandidateRequest, Candidates } from './candidates';
import type { CountedRow } from './count-rows';
import { findAttribute } from './find-by-id';
import { FollowupSet } from './followup-set';
import type { LazyList } from './list';
import { measure } from './measures';
import { boundOf, mineRows, type TableMining } from './table-search';
import type { FollowupOrigin } from './origin';

export interface TableRequest {
  k: number;
  l: number;
  algorithm: Algorithm;
  seed?: number;
  attributes?: readonly string[] | null;
}

export const DEFAULT_TABLE = { k: 6, l: 3, algorithm: 'GREEDY' } as const;
export const MOST_ROWS = 50;
export const MOST_FEATURES = 10;

export interface ExplanationRow {
  set: FollowupSet;
  features: Feature[];
  newFollowupCount: number;
}

export interface Alternative {
  influencer: FollowupSet;
  matchedCount: number;
  similarity: number;
}

/** A table holds explanations as its rows, and counts them on one set of followups, which is called its header. */
export class ExplanationTable {
  readonly rows: ExplanationRow[];
  readonly coveredCount: number;

  private constructor(
    readonly header: FollowupSet,
    private readonly mining: TableMining,
    private readonly counted: CountedRow[],
  ) {
    const { features } = header.view.snapshot.dictionary;
    this.rows = counted.map((row) => ({
      set: header.narrow(row.features, row),
      features: row.features.map((feature) => features[feature]),
      newFollowupCount: row.newFollowupCount,
    }));
    this.coveredCount = counted.reduce((sum, row) => sum + row.newFollowupCount, 0);
  }

  static async mine(header: FollowupSet, request: TableRequest): Promise<ExplanationTable> {
    const { view } = header;
    const { algorithm } = request;
    const k = checkRange('k', request.k, 1, MOST_ROWS);
    const l = checkRange('l', request.l, 1, MOST_FEATURES);
    const seed = algorithm === 'RANDOM' ? (request.seed ?? 0) : 0;
    const mining = {
      options: { k, l, algorithm, seed, budget: view.shared.options.searchBudget },
      attributes: request.attributes?.map((id) => findAttribute(view.snapshot, id)) ?? null,
    };
    const rows = await mineRows(header, mining);
    return new ExplanationTable(header, mining, rows);
  }

  get algorithm(): Algorithm {
    return this.mining.options.algorithm;
  }

  async coverage(): Promise<number> {
    return ratio(this.coveredCount, await this.header.count('followupCount'));
  }

  /** Returns the share of the whole network's followups that the rows cover, inside the same scope and features. */
  async networkCoverage(): Promise<number> {
    const { header } = this;
    const { cache, scheduler, snapshot } = header.view;
    const rows = this.counted.map((row) => row.features);
    if (rows.length === 0) return 0;
    const key = `coverage:${scopeKey(header.scope)}/${header.features.join()}/${this.rowsKey}`;
    const { share } = await cache.perVersion(key, async () =>
      scheduler.inWorker('coverageOfCube', snapshot.dictionary.index, await header.networkCube(), rows),
    );
    return share;
  }

  async upperBound(): Promise<number> {
    const { header, mining } = this;
    const { upperBound } = await boundOf(header, mining);
    // The upper bound ignores features that the scope already requires, but rows mined on another set may use them. For
    // such rows, the only safe bound is the number of all followups.
    return this.counted.some(({ features }) =>
      features.some((feature) => header.scope.features.includes(feature)),
    )
      ? header.count('followupCount')
      : upperBound;
  }

  tree(): Promise<LayoutNode[]> {
    const rows = this.counted.map((row) => [...row.features]);
    const { view } = this.header;
    return view.cache.perVersion(`tree:${this.rowsKey}`, () =>
      view.scheduler.turn().then(() => layOutTree(rows)),
    );
  }

  /** Draws the table as plain text. `besideNetwork` adds each row's lift and the network's coverage. */
  async text({ besideNetwork = false } = {}): Promise<string> {
    const { features } = this.header.view.snapshot.dictionary;
    const [nodes, header] = await Promise.all([this.tree(), this.header.counts()]);
    const label = (feature: number) => `${features[feature].attribute.name}: ${features[feature].value}`;
    const [lifts, coverage] = besideNetwork
      ? await Promise.all([
          Promise.all(this.rows.map(({ set }) => measure(set, 'lift'))),
          this.networkCoverage(),
        ])
      : [];
    const network = lifts && coverage !== undefined ? { lifts, coverage } : undefined;
    return tableText({ nodes, label, header, rows: this.counted, coveredCount: this.coveredCount, network });
  }

  /** Counts the same rows, in the same order, on another influencer, inside another scope, or both. */
  async appliedTo(origin: FollowupOrigin, scope: Scope = this.header.scope): Promise<ExplanationTable> {
    const { view, features } = this.header;
    const root = new FollowupSet(view, origin, scope);
    const header = features.length > 0 ? root.narrow(features) : root;
    const rows = this.counted.map((row) => row.features);
    const counted = await header.perVersion(`rows:${this.rowsKey}`, (selection) =>
      view.scheduler.inWorker('countRows', view.snapshot.dictionary.index, selection, rows),
    );
    return new ExplanationTable(header, this.mining, counted);
  }

  /** Lists other influencers whose followups match the rows, with the most matched followups first. */
  async alternatives(request: CandidateRequest = {}): Promise<LazyList<Alternative>> {
    const { view, origin, scope, features } = this.header;
    const candidates = await Candidates.find(view, request, origin.window);
    const key = `${this.header.key}/alternatives:${this.rowsKey}`;
    const description = {
      rows: this.counted.map((row) => conjoin(features, row.features)),
      newFollowupCounts: this.counted.map((row) => row.newFollowupCount),
    };
    const matched = view.cache.perVersion(key, () =>
      view.scheduler.inWorker('findAlternatives', view.snapshot.network, scope, description, origin.members),
    );
    const { order, followups } = await candidates.among(view, matched, key, scope);
    const at = (place: number) => {
      const matchedCount = followups[order[place]];
      const influencer = FollowupSet.ofInfluencer(view, order[place], scope, { window: candidates.window });
      return { influencer, matchedCount, similarity: ratio(matchedCount, this.coveredCount) };
    };
    return { key: key + candidates.key, length: order.length, at };
  }

  private get rowsKey(): string {
    return this.counted.map((row) => row.features.join()).join(';');
  }
}
