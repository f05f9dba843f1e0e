// The whole API by brute force, as plain resolvers for the committed schema.
import { readFileSync } from 'node:fs';
import { buildSchema, graphqlSync } from 'graphql';
import { packageFile } from '../../src/runtime/package-files';
import { chanceOf, qValueOf, sum, verdictOf } from './chance';
import { creditOf, hasSameCrowd, isNamedByStrangers, largestOf, weightOf } from './credit';
import { admissibleRows, mineDistinctive } from './distinctive';
import { featuresOf, mine } from './features';
import { iso, medianOf, timelineOf } from './signals';
import { byText, followupsOf } from './tables';

const schema = buildSchema(readFileSync(packageFile('schema', 'schema.graphql'), 'utf8'));

const distinct = (items) => [...new Set(items)];
const over = (part, whole) => (whole === 0 ? 0 : part / whole);
const page = (items, { first }) => ({ totalCount: items.length, nodes: items.slice(0, first) });
const samePair = (a) => (b) => a.action === b.action && a.follower === b.follower;
const mostFirst = (ids) =>
  distinct(ids)
    .map((id) => ({ id, count: ids.filter((other) => other === id).length }))
    .sort((a, b) => b.count - a.count || byText(a.id, b.id));

/** Works a function out once for the same arguments, which keeps brute force quick enough. */
function remembered(work) {
  const results = new Map();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!results.has(key)) results.set(key, work(...args));
    return results.get(key);
  };
}

/** Gives a function that answers queries on the tables as they stand. */
export function referenceFor(tables) {
  const rootValue = new Answers(tables).root;
  return (source, variableValues = {}) => {
    const { data, errors } = graphqlSync({ schema, source, variableValues, rootValue });
    if (errors) throw errors[0];
    return data;
  };
}

// Scopes here also carry the chance test's default window, which `viewOf` adds.
class Answers {
  constructor(tables) {
    this.tables = tables;
    this.features = { user: featuresOf(tables.users, 'user'), action: featuresOf(tables.actions, 'action') };
    this.all = followupsOf(tables);
  }

  entity = (side, id) => ({
    id,
    name: this.tables[`${side}s`].get(id).name,
    features: this.features[side].get(id).map((feature) => ({ id: feature })),
    firstActive: () => this.activeTimes(id).map(iso).at(0),
    lastActive: () => this.activeTimes(id).map(iso).at(-1),
    upstream: (args) => this.upstream({ ...args, [`${side}s`]: [id] }),
  });
  activeTimes = remembered((id) =>
    this.tables.events
      .filter(({ user }) => user === id)
      .map(({ time }) => time)
      .sort((a, b) => a - b),
  );
  has = (side, id, features) =>
    features.every((feature) => !feature.startsWith(side) || this.features[side].get(id).includes(feature));
  covers =
    (features) =>
    ({ action, follower }) =>
      this.has('action', action, features) && this.has('user', follower, features);
  inPeriod = ({ from, until }, time) =>
    (!from || time >= Date.parse(from)) && (!until || time < Date.parse(until));

  /** Whether a user or an action meets the scope's conditions on its side. */
  meets = (side, id, { features = [], anyOf = [], noneOf = [] }) => {
    const own = this.features[side].get(id);
    return (
      this.has(side, id, features) &&
      anyOf.every((list) => !list[0].startsWith(side) || list.some((feature) => own.includes(feature))) &&
      !noneOf.some((feature) => own.includes(feature))
    );
  };

  inScope = remembered((scope) =>
    this.all.filter(
      ({ action, follower, time, hops, delay }) =>
        this.meets('action', action, scope) &&
        this.meets('user', follower, scope) &&
        this.inPeriod(scope, time) &&
        hops <= (scope.maxHops ?? Infinity) &&
        delay / 1000 <= (scope.withinSeconds ?? Infinity),
    ),
  );
  network = remembered((scope, gathered) => this.inScope(scope).filter(this.covers(gathered)));

  timing = remembered((id, scope, gathered, window) =>
    chanceOf(
      this.tables,
      id,
      window,
      ({ action, time }) =>
        this.meets('action', action, scope) &&
        this.has('action', action, gathered) &&
        this.inPeriod(scope, time),
      (user) => this.meets('user', user, scope) && this.has('user', user, gathered),
    ),
  );

  chanceTest(id, scope, gathered, window) {
    const timing = this.timing(id, scope, gathered, window);
    if (gathered.length > 0) return timing;
    const qValue = this.qValue(id, scope, window);
    return { ...timing, qValue, verdict: verdictOf(this.set(id, scope, []), qValue) };
  }

  qValue = remembered((id, scope, window) => {
    const { pValue } = this.timing(id, scope, [], window);
    const everyones = () =>
      [...this.tables.users.keys()]
        .map((user) => this.timing(user, scope, [], window).pValue)
        .filter((p) => p !== null);
    return pValue === null ? null : qValueOf(pValue, everyones());
  });

  directOf = (id) => this.all.filter(({ influencer, hops }) => influencer === id && hops === 1);

  standing = remembered((id, scope, window) => ({
    hasEvidence: [scope, {}].some((within) => (this.qValue(id, within, window) ?? 1) <= 0.05),
    isDoubted: isNamedByStrangers(id, this.tables, this.directOf(id), {
      qValue: this.qValue(id, {}, window),
    }),
  }));

  cautions = (id) => [
    ...(hasSameCrowd(id, this.tables, this.directOf(id)) ? ['SAME_CROWD'] : []),
    ...(this.standing(id, {}, this.tables.windowSeconds).isDoubted ? ['STRANGERS'] : []),
  ];

  /** The largest weight that any member has for a followup's event. */
  weight = (followup, members, scope, gathered, window) =>
    largestOf(
      this.inScope(scope)
        .filter(samePair(followup))
        .filter(({ influencer, hops }) => hops === 1 && members.includes(influencer))
        .map((direct) =>
          weightOf(
            direct,
            this.timing(direct.influencer, scope, gathered, window),
            this.standing(direct.influencer, scope, window),
          ),
        ),
    );

  credit = remembered((members, scope, gathered, window) =>
    creditOf(
      this.followupsOf(members, scope)
        .filter(this.covers(gathered))
        .map((followup) => ({
          weight: this.weight(followup, members, scope, gathered, window),
          value: followup.value,
        })),
      this.tables.hasValues,
    ),
  );

  /** A view that takes a request's window, if it gives one. */
  viewOf = (scope = {}, windowSeconds = undefined) => ({
    ...scope,
    windowSeconds: windowSeconds ?? scope.windowSeconds ?? this.tables.windowSeconds,
  });

  isCandidate =
    (scope, { features = [], activeSince, activeBefore, minDirectCount, verdicts } = {}) =>
    (id) =>
      this.has('user', id, features) &&
      this.activeTimes(id).some(
        (time) => !(time < Date.parse(activeSince)) && !(time >= Date.parse(activeBefore)),
      ) &&
      (!minDirectCount || this.set(id, scope, []).directCount >= minDirectCount) &&
      (!verdicts || verdicts.includes(this.chanceTest(id, scope, [], scope.windowSeconds).verdict));

  ordered(ids, scope, orderBy) {
    const credited = (id, unit) =>
      Math.round(1e6 * this.credit([id], scope, [], scope.windowSeconds)[unit].estimate);
    const measure = {
      FOLLOWUPS: (id) => this.set(id, scope, []).followupCount,
      DIRECT_FOLLOWUPS: (id) => this.set(id, scope, []).directCount,
      SURPLUS: (id) => Math.round(1e9 * this.timing(id, scope, [], scope.windowSeconds).surplus),
      LAST_ACTIVE: (id) => this.activeTimes(id).at(-1),
      CREDIT: (id) => credited(id, 'count'),
      CREDITED_VALUE: (id) => credited(id, this.tables.hasValues ? 'value' : 'count'),
    }[orderBy];
    const second = (id) => (orderBy.startsWith('CREDIT') ? this.set(id, scope, []).directCount : 0);
    return ids.toSorted((a, b) => measure(b) - measure(a) || second(b) - second(a) || byText(a, b));
  }

  ranking = remembered((scope) =>
    mostFirst(this.inScope(scope).map(({ influencer }) => influencer)).map(({ id }) => id),
  );

  followupsOf = remembered((members, scope) => {
    const theirs = this.inScope(scope).filter(({ influencer }) => members.includes(influencer));
    theirs.sort((a, b) => a.hops - b.hops || byText(a.influencer, b.influencer));
    return theirs.filter((followup) => theirs.find(samePair(followup)) === followup);
  });

  /** `origin` is an influencer's id, or the list of a group's members. */
  set = remembered((origin, scope, gathered) => {
    const members = [origin].flat();
    const whole = this.followupsOf(members, scope);
    const windowOf = ({ windowSeconds }) => windowSeconds ?? scope.windowSeconds;
    const own = whole.filter(this.covers(gathered)).map((followup) => ({
      ...followup,
      weight: (args) => this.weight(followup, members, scope, gathered, windowOf(args)),
    }));
    const fixed = [...gathered, ...(scope.features ?? [])];
    const performed = this.tables.events.filter(
      ({ user, action, time }) =>
        members.includes(user) &&
        (this.inPeriod(scope, time) || whole.some((followup) => followup.action === action)) &&
        this.meets('action', action, scope) &&
        this.has('action', action, gathered),
    );
    const actionCount = distinct(performed.map(({ action }) => action)).length;
    const alike = (features) => this.network(scope, features).length;
    const withOpenFeatures = (followups) =>
      followups.map(({ action, follower }) => ({
        action,
        follower,
        features: [...this.features.action.get(action), ...this.features.user.get(follower)].filter(
          (id) => !fixed.includes(id),
        ),
      }));
    const open = () => withOpenFeatures(own).map(({ features }) => features);
    const besideNetwork = (search, ...args) =>
      search(withOpenFeatures(own), withOpenFeatures(this.network(scope, gathered)), ...args);
    const part = (features) => {
      const set = this.set(origin, scope, [...gathered, ...features]);
      const share = over(set.followupCount, own.length);
      const networkShare = over(alike([...gathered, ...features]), alike(gathered));
      const relativeLift = own.length > 0 && networkShare > 0 ? share / networkShare : null;
      return { ...set, share, networkShare, relativeLift };
    };
    const tally = (side, key) => (args) =>
      page(
        mostFirst(own.map((followup) => followup[key])).map(({ id, count }) => ({
          [side]: this.entity(side, id),
          followupCount: count,
          followups: this.listing(own.filter((followup) => followup[key] === id)),
        })),
        args,
      );
    return {
      __typename: 'Subset',
      own,
      part,
      actionCount,
      followerCount: distinct(whole.map(({ follower }) => follower)).filter((id) =>
        this.has('user', id, gathered),
      ).length,
      followupCount: own.length,
      followupsPerAction: over(own.length, actionCount),
      lift:
        whole.length > 0 && alike(gathered) > 0
          ? own.length / whole.length / (alike(gathered) / alike([]))
          : null,
      directCount: own.filter(({ hops }) => hops === 1).length,
      recordedCount: own.filter(({ path }) => members.includes(path.at(-1).via)).length,
      medianDelaySeconds: () => medianOf(own.map(({ delay }) => delay / 1000)),
      value: this.tables.totalOf(own),
      credit: (args) => this.credit(members, scope, gathered, windowOf(args)),
      timeline: ({ interval }) =>
        timelineOf(
          own.map(({ time }) => time),
          interval,
        ),
      chanceTest: ({ windowSeconds }) =>
        Array.isArray(origin)
          ? null
          : this.chanceTest(origin, scope, gathered, windowSeconds ?? scope.windowSeconds),
      breakdown: ({ orderBy, ...args }) => {
        const ids =
          orderBy === 'DISTINCTIVE'
            ? besideNetwork(admissibleRows).map(({ row }) => row[0])
            : mostFirst(open().flat()).map(({ id }) => id);
        return page(
          ids.map((id) => ({ ...part([id]), feature: { id } })),
          args,
        );
      },
      explanations: (args) =>
        this.table(
          origin,
          scope,
          gathered,
          args.algorithm === 'DISTINCTIVE' ? besideNetwork(mineDistinctive, args) : mine(open(), args),
        ),
      followers: tally('user', 'follower'),
      actions: tally('action', 'action'),
      followups: this.listing(own),
    };
  });

  listing = (followups) => (args) =>
    page(
      followups
        .toSorted((a, b) => a.time - b.time || byText(a.action, b.action) || byText(a.follower, b.follower))
        .map(({ action, follower, time, delay, hops, path, value, weight }) => ({
          value,
          weight,
          action: { id: action },
          follower: { id: follower },
          time: iso(time),
          delaySeconds: delay / 1000,
          hops,
          path: path.map((step) => ({ user: { id: step.user }, time: iso(step.time) })),
        })),
      args,
    );

  table(origin, scope, gathered, conjunctions) {
    const header = this.set(origin, scope, gathered);
    const rows = conjunctions.map((features, at) => ({
      ...header.part(features),
      features: features.map((id) => ({ id })),
      newFollowupCount: header.own.filter(
        (followup) => conjunctions.findIndex((row) => this.covers(row)(followup)) === at,
      ).length,
    }));
    const coveredCount = sum(rows.map((row) => row.newFollowupCount));
    const alternative = (view) => (id) => {
      const table = this.table(id, view, gathered, conjunctions);
      const matchedCount = sum(
        rows.map((row, at) => Math.min(row.newFollowupCount, table.rows[at].newFollowupCount)),
      );
      return {
        influencer: this.influencer(id, view),
        table,
        matchedCount,
        similarity: over(matchedCount, coveredCount),
      };
    };
    const others = () => [...this.tables.users.keys()].filter((id) => ![origin].flat().includes(id)).sort();
    const network = this.network(scope, gathered);
    return {
      header,
      rows,
      coveredCount,
      coverage: over(coveredCount, header.followupCount),
      networkCoverage: () =>
        over(
          network.filter((followup) => conjunctions.some((row) => this.covers(row)(followup))).length,
          network.length,
        ),
      appliedTo: (args) =>
        this.table(
          args.influencer ?? origin,
          this.viewOf(args.scope ?? scope, scope.windowSeconds),
          gathered,
          conjunctions,
        ),
      alternatives: ({ where, windowSeconds, ...args }) => {
        const view = this.viewOf(scope, windowSeconds);
        return page(
          others()
            .filter(this.isCandidate(view, where))
            .map(alternative(view))
            .filter(({ matchedCount }) => matchedCount > 0)
            .sort((a, b) => b.matchedCount - a.matchedCount),
          args,
        );
      },
    };
  }

  influencer(id, scope) {
    const set = this.set(id, scope, []);
    const overlap = (args) => {
      const theirs = this.followupsOf([args.with], scope);
      return {
        followupCount: set.own.filter((followup) => theirs.some(samePair(followup))).length,
        followerCount: distinct(set.own.map(({ follower }) => follower)).filter((follower) =>
          theirs.some((other) => other.follower === follower),
        ).length,
      };
    };
    return {
      ...set,
      id,
      user: this.entity('user', id),
      rank: this.ranking(scope).indexOf(id) + 1 || null,
      overlap,
      cautions: () => this.cautions(id),
    };
  }

  group(members, scope, listed = members) {
    const count = (users) => this.followupsOf(users, scope).length;
    const member = (id, at) => ({
      influencer: this.influencer(id, scope),
      newFollowupCount: () => count(listed.slice(0, at + 1)) - count(listed.slice(0, at)),
      onlyFollowupCount: () => count(listed) - count(listed.filter((other) => other !== id)),
    });
    return { ...this.set(members, scope, []), members: (args) => page(listed.map(member), args) };
  }

  seeds({ count, where, keep = [], exclude = [] }, scope) {
    const seeds = [...keep];
    const reach = (...more) => this.followupsOf([...seeds, ...more], scope).length;
    while (seeds.length < count) {
      const useful = [...this.tables.users.keys()].filter(
        (id) => !exclude.includes(id) && this.isCandidate(scope, where)(id) && reach(id) > reach(),
      );
      if (useful.length === 0) break;
      seeds.push(useful.sort((a, b) => reach(b) - reach(a) || byText(a, b))[0]);
    }
    return this.group(seeds, scope);
  }

  /** Takes each influencer's followups as they are seen from above, and keeps those of some users and actions. */
  upstream({ users, actions, ...args }) {
    const scope = this.viewOf(args.scope, args.windowSeconds);
    const isAsked = (user, action) => (users?.includes(user) ?? true) && (actions?.includes(action) ?? true);
    const among = (origin) =>
      this.set(origin, scope, []).own.filter(({ follower, action }) => isAsked(follower, action));
    const creditOfAll = (followups) =>
      creditOf(
        followups.map(({ weight, value }) => ({ weight: weight({}), value })),
        this.tables.hasValues,
      );
    const entries = this.ranking(scope)
      .toSorted(byText)
      .map((id) => ({ id, own: among(id) }))
      .filter(({ own }) => own.length > 0)
      .map(({ id, own }) => ({
        influencer: this.influencer(id, scope),
        followupCount: own.length,
        directCount: own.filter(({ hops }) => hops === 1).length,
        followerCount: distinct(own.map(({ follower }) => follower)).length,
        actionCount: distinct(own.map(({ action }) => action)).length,
        value: this.tables.totalOf(own),
        credit: creditOfAll(own),
        followups: this.listing(own),
      }));
    const byCredit = (unit) => (a, b) =>
      Math.round(1e6 * b.credit[unit].estimate) - Math.round(1e6 * a.credit[unit].estimate) ||
      b.directCount - a.directCount;
    const orders = {
      FOLLOWUPS: (a, b) => b.followupCount - a.followupCount,
      CREDIT: byCredit('count'),
      CREDITED_VALUE: byCredit(this.tables.hasValues ? 'value' : 'count'),
    };
    const events = this.tables.events.filter(
      ({ user, action, time }) =>
        isAsked(user, action) &&
        this.meets('user', user, scope) &&
        this.meets('action', action, scope) &&
        this.inPeriod(scope, time),
    );
    return {
      eventCount: events.length,
      value: this.tables.totalOf(events),
      credit: () => creditOfAll(among(this.ranking({}))),
      influencers: ({ orderBy, ...paging }) => page(entries.toSorted(orders[orderBy]), paging),
    };
  }

  root = {
    upstream: (args) => this.upstream(args),
    user: ({ id }) => this.entity('user', id),
    dataset: () => ({
      userCount: this.tables.users.size,
      actionCount: this.tables.actions.size,
      followCount: this.tables.follows.length,
      eventCount: this.tables.events.length,
      propagationCount: this.all.filter(({ hops }) => hops === 1).length,
      followupCount: this.all.length,
      influencerCount: this.ranking({}).length,
      windowSeconds: this.tables.windowSeconds,
      credit: ({ scope = {}, windowSeconds }) =>
        this.credit(this.ranking({}), scope, [], windowSeconds ?? this.tables.windowSeconds),
    }),
    users: (args) =>
      page(
        [...this.tables.users.keys()].sort().map((id) => this.entity('user', id)),
        args,
      ),
    features: (args) =>
      page(
        distinct([...this.features.action.values(), ...this.features.user.values()].flat())
          .sort()
          .map((id) => ({ id })),
        args,
      ),
    influencers: ({ where, orderBy, windowSeconds, ...args }) => {
      const scope = this.viewOf(args.scope, windowSeconds);
      const ids = this.ordered(this.ranking(scope).filter(this.isCandidate(scope, where)), scope, orderBy);
      return page(
        ids.map((id) => this.influencer(id, scope)),
        args,
      );
    },
    influencer: ({ id, scope }) => this.influencer(id, this.viewOf(scope)),
    seeds: (args) => this.seeds(args, this.viewOf(args.scope, args.windowSeconds)),
    group: ({ ids, features, ...args }) => {
      const scope = this.viewOf(args.scope);
      if (ids) return this.group(ids, scope);
      const members = [...this.tables.users.keys()].filter((id) => this.has('user', id, features));
      return this.group(
        members,
        scope,
        this.ranking(scope).filter((id) => members.includes(id)),
      );
    },
  };
}
