import type { FollowupCells } from '../cascades/cells';
import { isEverything, type Scope, scopeKey } from '../cascades/scope';
import type { WeightedCube } from '../cascades/weighted-cube';
import type { Attribute } from '../features/dictionary';
import { conjoin, type Conjunction } from '../features/feature-index';
import type { SetCounts } from '../model/set-counts';
import type { Micros } from '../model/tables';
import { findWindow } from './chance';
import type { DatasetView } from './dataset-view';
import { everyonesFollowups } from './loaders/everyone';
import { type FollowupOrigin, influencerOrigin } from './origin';
import { countsOf, type SelectedFollowups, stepsToRead } from './selection';
import { featureRangeOf } from './find-by-id';

/**
 * A set holds the followups of an influencer or a group inside a scope, narrowed by the features of a drill-down. It
 * computes a figure only when asked. `known` holds any counts that the caller already has.
 */
export class FollowupSet {
  readonly key: string;
  private counted?: Promise<SetCounts>;

  constructor(
    readonly view: DatasetView,
    readonly origin: FollowupOrigin,
    readonly scope: Scope,
    private readonly known: Partial<SetCounts> = {},
    readonly features: Conjunction = [],
    readonly parent?: FollowupSet,
  ) {
    this.key = `${origin.key}/${scopeKey(scope)}/${features.join()}`;
  }

  static ofInfluencer(
    view: DatasetView,
    user: number,
    scope: Scope,
    { followupCount, window }: { followupCount?: number; window?: Micros } = {},
  ): FollowupSet {
    const known = { followupCount: isEverything(scope) ? view.snapshot.followups[user] : followupCount };
    return new FollowupSet(view, influencerOrigin(user, window), scope, known);
  }

  /** Returns all followups of this set's influencer or group inside the scope, without any drill-down by features. */
  get root(): FollowupSet {
    return this.parent?.root ?? this;
  }

  /** Returns the user's key if the set holds all their followups inside the scope, and null for a part or a group. */
  get wholeInfluencer(): number | null {
    return this.origin.kind === 'influencer' && !this.parent ? this.origin.members[0] : null;
  }

  /** Returns the chance test's time window, which comes from the list that held this set, or else from the dataset. */
  get window(): Micros {
    return findWindow(this.view.snapshot, null, this.origin.window);
  }

  /** Returns the same followups with another window for the chance test, if the request gives one. */
  withWindow(seconds?: number | null): FollowupSet {
    const { view, origin, scope, known, features, parent } = this;
    const window = findWindow(view.snapshot, seconds, origin.window);
    return new FollowupSet(view, { ...origin, window }, scope, known, features, parent);
  }

  narrow(features: Conjunction, known?: Partial<SetCounts>): FollowupSet {
    return new FollowupSet(this.view, this.origin, this.scope, known, conjoin(this.features, features), this);
  }

  async count(name: keyof SetCounts): Promise<number> {
    return this.known[name] ?? (await (this.counted ??= this.perVersion('counts', countsOf)))[name];
  }

  async counts(): Promise<SetCounts> {
    const [actionCount, followerCount, followupCount] = await Promise.all([
      this.count('actionCount'),
      this.count('followerCount'),
      this.count('followupCount'),
    ]);
    return { actionCount, followerCount, followupCount };
  }

  /** Returns the whole network's followups that lie inside the set's scope and have the set's features. */
  networkCube(): Promise<WeightedCube> {
    return everyonesFollowups(this.view, this.scope, this.features);
  }

  /** Returns a mask with a 1 for each feature of these attributes that neither the set nor its scope has already. */
  openFeatures(attributes: Attribute[] | null): Uint8Array {
    const { features } = this.view.snapshot.dictionary;
    const open = new Uint8Array(features.length).fill(attributes ? 0 : 1);
    for (const attribute of attributes ?? []) {
      const { from, to } = featureRangeOf(features, attribute);
      for (let at = from; at < to; at++) open[at] |= +(features[at].attribute === attribute);
    }
    for (const feature of [...this.features, ...this.scope.features]) open[feature] = 0;
    return open;
  }

  /** Computes something from the set's followups, unless it is cached. */
  perVersion<Value extends object>(
    name: string,
    compute: (selection: SelectedFollowups) => Value | Promise<Value>,
  ): Promise<Value> {
    return this.view.cache.perVersion(`${this.key}/${name}`, async () => {
      const selection = await this.selection();
      await this.view.scheduler.turn();
      return compute(selection);
    });
  }

  /** Returns the set's followups. A request builds and pays for them once, however many fields lead to the set. */
  selection(): Promise<SelectedFollowups> {
    if (this.parent?.key === this.key) return this.parent.selection();
    const { cache, memory } = this.view;
    return cache.perRequest(this.key, async () => memory.hold(await this.select()));
  }

  /** Returns the followups that `selection` picks from: all of an influencer's, or a group's inside the scope. */
  cells(): Promise<FollowupCells> {
    const { origin, scope } = this;
    const { cells, cache, memory, scheduler, snapshot } = this.view;
    if (origin.kind === 'influencer') return cells.load(origin.members[0]);
    const key = `${this.root.key}/cells`;
    const collect = () => scheduler.inWorker('cellsOfGroup', snapshot.network, origin.members, scope);
    return cache.perRequest(key, async () => memory.hold(await cache.perVersion(key, collect)));
  }

  private async select(): Promise<SelectedFollowups> {
    const { scheduler, snapshot } = this.view;
    const { index } = snapshot.dictionary;
    if (this.parent) {
      const source = await this.parent.selection();
      return scheduler.bySize(stepsToRead(source), 'narrowFollowups', index, source, this.features);
    }
    const cells = await this.cells();
    const steps = stepsToRead(cells);
    if (this.origin.kind === 'influencer')
      return scheduler.bySize(steps, 'selectFollowups', index, cells, this.scope);
    // Arguments are copied to the worker and a group can have millions of followups, so only needed columns are sent.
    const { action, follower, performed, performedAt } = cells;
    return scheduler.bySize(
      steps,
      'selectPlaces',
      index,
      { action, follower, performed, performedAt },
      this.scope,
    );
  }
}
