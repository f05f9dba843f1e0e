import type { Ranking } from '../cascades/ranking';
import type { Scope } from '../cascades/scope';
import type { Conjunction } from '../features/feature-index';
import { badInput } from '../model/errors';
import type { Micros } from '../model/tables';
import type { Verdict } from '../statistics/chance-test';
import type { CandidateFilter, SortKey } from './candidate-order';
import { findWindow } from './chance';
import { everyonesCredit } from './credit';
import { forecastOrder } from './forecast';
import { findUserFeatures } from './find-by-id';
import { everyonesActivity, everyonesDirectCounts, everyonesTests } from './loaders/everyone';
import type { RequestWork } from './work/request-work';

export const INFLUENCER_ORDERS = [
  'FOLLOWUPS',
  'DIRECT_FOLLOWUPS',
  'SURPLUS',
  'LAST_ACTIVE',
  'CREDIT',
  'CREDITED_VALUE',
  'FORECAST',
] as const;

export const CREDIT_DECIMALS = 6;

export type InfluencerOrder = (typeof INFLUENCER_ORDERS)[number];

export interface CandidateConditions {
  features?: readonly string[] | null;
  activeSince?: Micros | null;
  activeBefore?: Micros | null;
  minDirectCount?: number | null;
  verdicts?: readonly Verdict[] | null;
}

export interface CandidateRequest {
  where?: CandidateConditions | null;
  windowSeconds?: number | null;
  orderBy?: InfluencerOrder;
}

// A user with no event is last active at -Infinity. The lowest "active since" limit is finite, to exclude them.
const EARLIEST = -Number.MAX_VALUE;

/**
 * The candidates are the users whom a ranking, seeds or alternatives may name, in the order that was asked for.
 * Choosing candidates changes nobody's counts.
 */
export class Candidates {
  private constructor(
    private readonly features: Conjunction,
    /** A candidate must have an event in this period. */
    private readonly active: { since: Micros; before: Micros } | null,
    private readonly minDirectCount: number,
    private readonly verdicts: readonly Verdict[] | null,
    private readonly orderBy: InfluencerOrder,
    readonly window: Micros,
  ) {}

  static async find(
    work: RequestWork,
    request: CandidateRequest,
    inheritedWindow?: Micros,
  ): Promise<Candidates> {
    const { where, windowSeconds, orderBy = 'FOLLOWUPS' } = request;
    const [since, before] = [where?.activeSince ?? EARLIEST, where?.activeBefore ?? Infinity];
    if (since > before) throw badInput('"activeSince" must not be later than "activeBefore".');
    const minDirectCount = where?.minDirectCount ?? 0;
    if (minDirectCount < 0) throw badInput(`"minDirectCount" must be at least 0, not ${minDirectCount}.`);
    return new Candidates(
      await findUserFeatures(work, where?.features ?? [], 'pick candidates'),
      since === EARLIEST && before === Infinity ? null : { since, before },
      minDirectCount,
      where?.verdicts ? [...new Set(where.verdicts)].sort() : null,
      orderBy,
      findWindow(work.snapshot, windowSeconds, inheritedWindow),
    );
  }

  /** Returns the conditions and the order as a suffix for cache keys, or '' for no conditions and the default order. */
  get key(): string {
    const { features, active, minDirectCount, verdicts, orderBy, window } = this;
    if (features.length + minDirectCount === 0 && !active && !verdicts && orderBy === 'FOLLOWUPS') return '';
    return `/where:${JSON.stringify([features, active, minDirectCount, verdicts, orderBy, window])}`;
  }

  /**
   * Returns a ranking's candidates in their order. `rankingKey` is the ranking's cache key. The ranking comes as a
   * promise, so that the figures for the conditions can be computed at the same time.
   */
  async among(
    work: RequestWork,
    ranking: Promise<Ranking>,
    rankingKey: string,
    scope: Scope,
  ): Promise<Ranking> {
    if (this.key === '') return ranking;
    const choose = async () => {
      const [{ order }, filter] = await Promise.all([ranking, this.filter(work, scope)]);
      return work.scheduler.inWorker('chooseCandidates', work.snapshot.network, order, filter);
    };
    const [{ followups }, order] = await Promise.all([
      ranking,
      work.cache.perVersion(rankingKey + this.key, choose),
    ]);
    return { order, followups };
  }

  private async filter(work: RequestWork, scope: Scope): Promise<CandidateFilter> {
    const { features, active, minDirectCount: least, verdicts } = this;
    const tests = () => everyonesTests(work, scope, this.window);
    const direct = () => everyonesDirectCounts(work, scope);
    const last = async (before?: Micros) => (await everyonesActivity(work, before)).last;
    const byCredit = async (unit: 'count' | 'value') => {
      const [credit, { directCount }] = await Promise.all([
        everyonesCredit(work, scope, this.window),
        direct(),
      ]);
      return [{ values: credit[unit], decimals: CREDIT_DECIMALS }, { values: directCount }];
    };
    const orders: Record<InfluencerOrder, () => Promise<SortKey[]>> = {
      FOLLOWUPS: () => Promise.resolve([]),
      DIRECT_FOLLOWUPS: async () => [{ values: (await direct()).directCount }],
      SURPLUS: async () => [{ values: await tests(), decimals: 9 }],
      LAST_ACTIVE: async () => [{ values: await last() }],
      FORECAST: () => forecastOrder(work, scope, this.window),
      CREDIT: () => byCredit('count'),
      CREDITED_VALUE: () => byCredit(work.snapshot.settings.hasValues ? 'value' : 'count'),
    };
    return {
      features,
      active: active ? { since: active.since, last: await last(active.before) } : undefined,
      followed: least > 0 ? { least, directCount: (await direct()).directCount } : undefined,
      judged: verdicts ? { verdicts, direct: await direct(), tests: await tests() } : undefined,
      highestFirst: await orders[this.orderBy](),
    };
  }
}
