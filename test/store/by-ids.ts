import { rowsOfEvent } from '../../src/cascades/repeats';
import { featuresOf } from '../../src/features/feature-index';
import { recordReader } from '../../src/store/catalog';
import { followRows } from '../../src/store/neo4j/rows';

/** All that a snapshot says, by ids, so that it does not matter which keys and blocks hold it. */
export function byIds({ user, action, projection, follows, followups, dictionary, settings, followCount }) {
  const entities = (side, catalog) => {
    const recordOf = recordReader(catalog);
    return Array.from(catalog.order, (key) => {
      const { id, name, attributes } = recordOf(key);
      const features = Array.from(
        featuresOf(dictionary.index[side], key),
        (at) => dictionary.features[at].id,
      );
      return JSON.stringify([
        id,
        name,
        attributes,
        features,
        catalog.place[key],
        side === 'user' && followups[key],
      ]);
    });
  };
  const events = projection.flatMap((block) => {
    let slot = 0;
    return Array.from(block.user, (key, event) => {
      while (block.eventStart[slot + 1] <= event) slot++;
      const arcs = block.arcs.subarray(block.arcStart[event], block.arcStart[event + 1]);
      const targets = Array.from(arcs, (target) => user.ids[block.user[target]]).sort();
      const via = user.ids[block.via?.[event]];
      const rows = rowsOfEvent(block, event).map(([, time, , value = 0]) => `${time}=${value}`);
      return `${action.ids[block.firstAction + slot]} ${user.ids[key]} ${block.time[event]} ${via} ${block.ancestors[event]} ${targets} ${block.value?.[event] ?? 0} ${rows}`;
    });
  });
  return {
    users: entities('user', user),
    actions: entities('action', action),
    events: events.sort(),
    follows: Array.from(
      followRows(follows),
      ([follower, followee, since]) => `${user.ids[follower]} ${user.ids[followee]} ${since}`,
    ).sort(),
    followCount,
    kinds: settings.attributes,
  };
}
