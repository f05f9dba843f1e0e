import { sinceOrNull } from '../../cascades/follow-index';
import { type Block, slotCount } from '../../cascades/projection';
import { repeatsOf } from '../../cascades/repeats';
import { columnsOf, OPTIONAL_COLUMNS } from '../../model/event-table';
import type { Snapshot } from '../snapshot';
import type { NumberLines } from './number-lines';

/**
 * Each copy of the dataset in Neo4j has a generation number. The offline importer makes a new database, so its copy is
 * number 1.
 */
export const IMPORTER_GENERATION = 1;

const FOLLOWS_PER_CHUNK = 50_000;

/**
 * Such a generator writes one CSV file's lines. After each chunk it yields the number of events or follows covered, for
 * the progress bar.
 */
export type AddLines = (lines: NumberLines) => Iterable<number>;

/**
 * Describes the importer's files that hold only numbers. Nodes are numbered in the order users, actions, the
 * dataset and events, and relationships name them by these numbers.
 */
export function numberFiles(
  snapshot: Snapshot,
): [option: string, label: string, header: string, addLines: AddLines][] {
  const { projection, follows } = snapshot;
  const [userNode, actionPlace] = [snapshot.user.place, snapshot.action.place];
  const firstActionNode = snapshot.user.order.length;
  const optional = OPTIONAL_COLUMNS.filter((column) => columnsOf(projection).includes(column));
  const hasRepeats = projection.some(({ repeats }) => repeats);

  const byBlock = (add: (lines: NumberLines, block: Block, firstNode: number) => void): AddLines =>
    function* (lines) {
      let firstNode = firstActionNode + snapshot.action.order.length + 1;
      for (const block of projection) {
        add(lines, block, firstNode);
        firstNode += block.user.length;
        yield block.user.length;
      }
    };

  const events = byBlock((lines, block, firstNode) => {
    const { eventStart, user, time, firstAction } = block;
    const cells = optional.map(({ name, empty }) => ({ values: block[name], empty }));
    for (let event = 0, slot = 0; event < user.length; event++) {
      while (eventStart[slot + 1] <= event) slot++;
      lines.add(firstNode + event).add(user[event]);
      lines
        .add(time[event])
        .add(firstAction + slot)
        .add(IMPORTER_GENERATION);
      for (const { values, empty } of cells)
        lines.addAny(values && !Object.is(values[event], empty) ? values[event] : null);
      if (hasRepeats) {
        const repeats = repeatsOf(block, event, event + 1);
        lines.addList(repeats.time).addList(repeats.value);
      }
      lines.endLine();
    }
  });

  const performers = byBlock((lines, { user }, firstNode) => {
    for (let event = 0; event < user.length; event++) lines.addPair(userNode[user[event]], firstNode + event);
  });

  const actions = byBlock((lines, block, firstNode) => {
    const { eventStart, firstAction } = block;
    for (let slot = 0; slot < slotCount(block); slot++) {
      const action = firstActionNode + actionPlace[firstAction + slot];
      for (let event = eventStart[slot]; event < eventStart[slot + 1]; event++)
        lines.addPair(firstNode + event, action);
    }
  });

  const propagations = byBlock((lines, { user, arcStart, arcs }, firstNode) => {
    for (let event = 0; event < user.length; event++) {
      for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++)
        lines.addPair(firstNode + event, firstNode + arcs[arc]);
    }
  });

  function* followLines(lines: NumberLines) {
    const { start, followee, since } = follows;
    for (let from = 0, follower = 0; from < followee.length; from += FOLLOWS_PER_CHUNK) {
      const to = Math.min(followee.length, from + FOLLOWS_PER_CHUNK);
      for (let at = from; at < to; at++) {
        while (start[follower + 1] <= at) follower++;
        lines.add(userNode[follower]).add(userNode[followee[at]]);
        lines.add(since && sinceOrNull(since[at])).endLine();
      }
      yield to - from;
    }
  }

  const ends = ':START_ID,:END_ID';
  const more = optional.map(({ name, holdsUsers }) => `,${name}:${holdsUsers ? 'int' : 'double'}`).join('');
  const lists = hasRepeats ? ',times:double[],values:double[]' : '';
  return [
    ['nodes', 'Event', `:ID,user:int,time:double,action:int,generation:int${more}${lists}`, events],
    ['relationships', 'FOLLOWS', `${ends},since:double`, followLines],
    ['relationships', 'PERFORMED', ends, performers],
    ['relationships', 'OF', ends, actions],
    ['relationships', 'PROPAGATED', ends, propagations],
  ];
}
