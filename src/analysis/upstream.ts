import { createHash } from 'node:crypto';
import DataLoader from 'dataloader';
import { type Scope, scopeKey } from '../cascades/scope';
import { withBlocksOf } from '../cascades/upstream';
import type { Keys } from '../features/feature-filter';
import { badInput } from '../model/errors';
import type { Micros, Side } from '../model/tables';
import { type Credit, weightsOf } from '../statistics/credit';
import { testOfUser } from '../statistics/test-everyone';
import { CREDIT_DECIMALS } from './candidates';
import { asCredit, estimateEach, groundsIn, type NetworkPart } from './credit';
import type { DatasetView } from './dataset-view';
import { findKey } from './find-by-id';
import { FollowupSet } from './followup-set';
import type { Ids } from './groups';
import type { LazyList } from './list';
import { type Followup, listFollowups, sortFollowups } from './set-lists';

export type UpstreamOrder = 'FOLLOWUPS' | 'CREDIT' | 'CREDITED_VALUE';

export function findKeys({ snapshot }: DatasetView, ids: Record<Side, Ids | undefined>): Keys {
  const find = (side: Side) => {
    if (ids[side]?.length === 0) throw badInput(`"${side}s" must not be empty. Leave it out to take all.`);
    return ids[side]
      ? Uint32Array.from(new Set(ids[side]), (id) => findKey(snapshot, side, id)).sort()
      : undefined;
  };
  return { user: find('user'), action: find('action') };
}

/**
 * Answers "who influenced these users or actions?" by finding everyone from whom a chain leads to their
 * events. The users and actions only select the followups to sum. Credit still rests on each influencer's
 * chance test in the whole scope.
 */
export class Upstream {
  private readonly key: string;

  constructor(
    readonly view: DatasetView,
    private readonly scope: Scope,
    private readonly keys: Keys,
    private readonly window: Micros,
  ) {
    const question = scopeKey({ ...scope, keys });
    this.key = `upstream:${createHash('sha256').update(question).digest('base64')}`;
  }

  private cached<Value extends object>(name: string, compute: () => Promise<Value>): Promise<Value> {
    const { cache, memory } = this.view;
    const key = `${this.key}/${name}`;
    return cache.perRequest(key, async () => memory.hold(await cache.perVersion(key, compute)));
  }

  /** Narrows the network and the scope to some actions, by default the actions that the upstream query names. */
  private partWith(actions = this.keys.action): NetworkPart {
    const { network } = this.view.snapshot;
    return {
      key: this.key,
      network: actions ? withBlocksOf(network, actions) : network,
      scope: { ...this.scope, keys: { ...this.keys, action: actions } },
    };
  }

  targets() {
    return this.cached('targets', () => {
      const { network, scope } = this.partWith();
      return this.view.scheduler.inWorker('findTargets', network, scope);
    });
  }

  private async reachedPart(): Promise<NetworkPart> {
    return this.partWith((await this.targets()).actions);
  }

  private ranking() {
    return this.cached('ranking', async () => {
      const { network, scope } = await this.reachedPart();
      return this.view.scheduler.inWorker('rankEveryone', network, scope);
    });
  }

  private async creditInputs() {
    const { view, scope, window } = this;
    const [part, grounds] = await Promise.all([this.reachedPart(), groundsIn(view, scope, window)]);
    return { ...part, grounds };
  }

  /** Returns the credit of all influencers together, in which each event counts once. */
  async credit(): Promise<Credit> {
    const { view, window } = this;
    const sums = await this.cached(`credit:${window}`, async () => {
      const [{ network, scope, grounds }, { order }] = await Promise.all([
        this.creditInputs(),
        this.ranking(),
      ]);
      return view.scheduler.inWorker('creditOfGroup', network, scope, window, { members: order, ...grounds });
    });
    return asCredit(view, sums);
  }

  async influencers(orderBy: UpstreamOrder): Promise<LazyList<{ user: number; followupCount: number }>> {
    const { order, followups } = await this.ranking();
    const unit = orderBy === 'CREDITED_VALUE' && this.view.snapshot.settings.hasValues ? 'value' : 'count';
    const name = orderBy === 'FOLLOWUPS' ? orderBy : `${orderBy}:${this.window}`;
    const users = orderBy === 'FOLLOWUPS' ? order : await this.cached(name, () => this.byCredit(order, unit));
    const at = (place: number) => ({ user: users[place], followupCount: followups[users[place]] });
    return { key: `${this.key}/${name}`, length: users.length, at };
  }

  private async byCredit(users: Uint32Array, unit: keyof Credit): Promise<Uint32Array> {
    const { window } = this;
    const { scheduler } = this.view;
    const { network, scope, grounds } = await this.creditInputs();
    const { directCount, recordedCount } = await scheduler.inWorker('countDirectFollowups', network, scope);
    const credit = await estimateEach(this.view, { network, scope, window, grounds }, recordedCount);
    const highestFirst = [{ values: credit[unit], decimals: CREDIT_DECIMALS }, { values: directCount }];
    return scheduler.inWorker('chooseCandidates', network, users, { features: [], highestFirst });
  }

  /** This loader sums up the followups of all the influencers on a page in one pass. */
  readonly summaries = new DataLoader(async (users: readonly number[]) => {
    const { network, scope } = await this.reachedPart();
    return this.view.scheduler.inWorker('summarizeReach', network, scope, users);
  });

  readonly credits = new DataLoader(async (users: readonly number[]) => {
    const { view, window } = this;
    const { network, scope, grounds } = await this.creditInputs();
    const sets = users.map((user) => {
      return {
        user,
        features: [],
        weights: weightsOf(grounds.evidence, user, testOfUser(grounds.tests, user)),
      };
    });
    const sums = await view.scheduler.inWorker('creditOfSets', network, scope, window, sets);
    return sums.map((each) => asCredit(view, each));
  });

  /** Returns all of an influencer's followups inside the scope, not only those of the users or actions asked about. */
  wholeSetOf(user: number): FollowupSet {
    return FollowupSet.ofInfluencer(this.view, user, this.scope, { window: this.window });
  }

  /** Narrows the network to the actions in which this influencer reached any of the events asked about. */
  async partReachedBy(user: number): Promise<NetworkPart> {
    return this.partWith((await this.summaries.load(user)).actions);
  }

  async followupsOf(user: number): Promise<LazyList<Followup>> {
    const { view } = this;
    const name = `followups:${user}`;
    const listed = await this.cached(name, async () => {
      const { network, scope } = await this.partReachedBy(user);
      const found = await view.scheduler.inWorker('listReach', network, scope, user);
      return sortFollowups(view, view.memory.hold(found));
    });
    return listFollowups(view, `${this.key}/${name}`, listed);
  }
}
