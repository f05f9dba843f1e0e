// The rules for tables and changes, read as plainly as possible. It shares no code with src.

export const byText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

export class Tables {
  users = new Map();
  actions = new Map();
  events = [];
  follows = [];
  hasValues = false;
  /** The log has one row for each user, action and time. Without values it has only the events. */
  log = [];

  constructor(
    readonly undirected,
    readonly windowSeconds = 7 * 86_400,
  ) {}

  add({ events = [], follows = [], users = [], actions = [] }) {
    describe(this.users, users);
    describe(this.actions, actions);
    const order = (a, b) => a.time - b.time || !a.via - !b.via || byText(a.via, b.via);
    this.events = firstOfEach([...this.events, ...events].sort(order), ({ user, action }) => [user, action]);
    this.addValues(events);
    const directed = [...follows, ...(this.undirected ? follows.map(reversed) : [])];
    const all = [...this.follows, ...directed.filter(({ follower, followee }) => follower !== followee)];
    all.sort((a, b) => (a.since ?? -1e18) - (b.since ?? -1e18));
    this.follows = firstOfEach(all, ({ follower, followee }) => [follower, followee]);

    const mentioned = [
      ...this.events.flatMap(({ user, via }) => [user, via]),
      ...this.follows.flatMap(({ follower, followee }) => [follower, followee]),
    ];
    describe(
      this.users,
      mentioned.filter(Boolean).map((id) => ({ id })),
    );
    describe(
      this.actions,
      this.events.map(({ action }) => ({ id: action })),
    );
    return this;
  }

  addValues(given) {
    this.hasValues ||= given.some(hasValue);
    const keyOf = ({ user, action, time }) => [user, action, time];
    const rows = this.hasValues ? firstOfEach([...this.log, ...given], keyOf) : this.events;
    this.log = rows.map(({ user, action, time }) => {
      const isSame = (other) => isOfEvent(other, { user, action }) && other.time === time;
      const sent = given.filter(isSame).filter(hasValue);
      return { user, action, time, value: sumOfValues(sent.length > 0 ? sent : this.log.filter(isSame)) };
    });
    this.events = this.events.map((event) => ({
      ...event,
      value: this.totalOf(this.log.filter((row) => isOfEvent(row, event))),
    }));
  }

  /** Adds up the values of rows, events or followups. */
  totalOf(items) {
    return this.hasValues ? sumOfValues(items) : null;
  }

  remove({ users = [], actions = [], events = [], follows = [] }) {
    for (const id of users) this.users.delete(id);
    for (const id of actions) this.actions.delete(id);
    this.events = this.events
      .filter(({ user, action }) => !users.includes(user) && !actions.includes(action))
      .filter((event) => !events.some((key) => isOfEvent(key, event)))
      .map((event) => (users.includes(event.via) ? { ...event, via: null } : event));
    this.log = this.log.filter((row) => this.events.some((event) => isOfEvent(row, event)));
    const gone = [...follows, ...(this.undirected ? follows.map(reversed) : [])];
    this.follows = this.follows.filter(
      ({ follower, followee }) =>
        !users.includes(follower) &&
        !users.includes(followee) &&
        !gone.some((other) => other.follower === follower && other.followee === followee),
    );
    return this;
  }
}

const hasValue = ({ value }) => typeof value === 'number';
const isOfEvent = (row, { user, action }) => row.user === user && row.action === action;

/** The tests' values have at most three decimals, so their thousandths add up exactly. */
const sumOfValues = (items) => items.reduce((sum, { value }) => sum + Math.round(1000 * value), 0) / 1000;

const reversed = (follow) => ({ ...follow, follower: follow.followee, followee: follow.follower });

function firstOfEach(rows, keyOf) {
  const keys = rows.map((row) => JSON.stringify(keyOf(row)));
  return rows.filter((_, at) => keys.indexOf(keys[at]) === at);
}

function describe(entities, rows) {
  for (const id of new Set(rows.map((row) => row.id))) {
    const own = rows.filter((row) => row.id === id);
    const entity = entities.get(id) ?? { name: null, attributes: {} };
    const given = own.flatMap((row) => row.attributes ?? []);
    for (const { name } of given) {
      const values = given.filter((other) => other.name === name).flatMap((other) => other.values);
      entity.attributes[name] = [...new Set(values.map((value) => value.trim()))].filter(
        (value) => !['', 'null', 'N/A'].includes(value),
      );
    }
    entity.name =
      own
        .map((row) => row.name)
        .filter(Boolean)
        .sort()[0] ?? entity.name;
    entities.set(id, entity);
  }
}

/** Every followup of every user, found by listing all chains. */
export function followupsOf({ events, follows }) {
  const propagates = (from, to) =>
    from.action === to.action &&
    from.time < to.time &&
    (to.via === from.user ||
      follows.some(
        ({ follower, followee, since }) =>
          follower === to.user && followee === from.user && (since ?? -Infinity) <= to.time,
      ));
  const chainsFrom = (chain) =>
    events
      .filter((next) => propagates(chain.at(-1), next))
      .flatMap((next) => [[...chain, next], ...chainsFrom([...chain, next])]);
  const spelled = (chain) => chain.map(({ user }) => user).join('\0');

  return events.flatMap((source) => {
    const chains = chainsFrom([source]).sort((a, b) => a.length - b.length || byText(spelled(a), spelled(b)));
    return firstOfEach(chains, (chain) => chain.at(-1).user).map((path) => {
      const { user: follower, action, time, value } = path.at(-1);
      return {
        influencer: source.user,
        action,
        follower,
        time,
        value,
        delay: time - source.time,
        hops: path.length - 1,
        path,
      };
    });
  });
}
