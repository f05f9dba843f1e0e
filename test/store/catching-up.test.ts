import { setTimeout as sleep } from 'node:timers/promises';
import { CLUB } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { emptyNeo4j, importInto, query, storeAt } from '../support/stores';
import { byIds } from './by-ids';

describeWithNeo4j('edits of follows', () => {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));

  test.each([
    ['that lists them', false],
    ['of the first release, which does not', true],
  ])('reach a second server through a log %s', async (_, isOld) => {
    const address = await emptyNeo4j();
    const queries = [];
    const [writer, reader] = [storeAt(address), storeAt(address, { onQuery: (name) => queries.push(name) })];
    opened.push(writer, reader);
    await importInto(writer, CLUB);
    const before = byIds(await reader.current());

    await writer.change({
      add: {
        follows: [
          { follower: 'new', followee: 'ann', since: 5e14 },
          { follower: 'ann', followee: 'dee' },
        ],
      },
    });
    await writer.change({ add: { follows: [{ follower: 'new', followee: 'ann', since: 4e14 }] } });
    await writer.change({ remove: { users: ['cem'], follows: [{ follower: 'bob', followee: 'ann' }] } });
    const { rows } = await query(address, 'MATCH (change:Change) RETURN change.delta AS delta');
    expect(rows).toHaveLength(3);
    for (const { delta } of isOld ? rows : []) {
      const old = JSON.stringify({ ...JSON.parse(delta), follows: undefined });
      await query(address, 'MATCH (change:Change {delta: $delta}) SET change.delta = $old', { delta, old });
    }

    queries.length = 0;
    const after = byIds(await reader.current());
    expect(after).toEqual(byIds(await writer.current()));
    expect(after.follows).toEqual(expect.arrayContaining(['ann dee null', 'new ann 400000000000000']));
    const removed = expect.stringMatching(/^bob ann |cem/);
    expect(before.follows).toContainEqual(removed);
    expect(after.follows).not.toContainEqual(removed);
    expect(['changes', 'cascades', 'followees'].map((name) => queries.includes(name))).toEqual([
      true,
      false,
      isOld,
    ]);
  });
});

describeWithNeo4j('a version that shows without its entry in the log', () => {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));

  test.each([
    ['is waited for, as in a large commit', true, []],
    ['is loaded whole if the entry never comes', false, ['change_unlogged']],
  ])('%s', async (_, comes, expectedIncidents) => {
    const address = await emptyNeo4j();
    const [queries, incidents] = [[], []];
    const writer = storeAt(address);
    const reader = storeAt(address, {
      onQuery: (name) => queries.push(name),
      onIncident: ({ kind }) => incidents.push(kind),
    });
    opened.push(writer, reader);
    await importInto(writer, CLUB);
    await reader.current();
    const changed = await writer.change({ add: { users: [{ id: 'new' }] } });
    const hideOrShow = () => query(address, 'MATCH (change:Change) SET change.version = -change.version');
    await hideOrShow();
    queries.length = 0;
    const [caughtUp] = await Promise.all([reader.current(), comes && sleep(1500).then(hideOrShow)]);
    expect(byIds(caughtUp)).toEqual(byIds(changed));
    expect([queries.includes('cascades'), incidents]).toEqual([!comes, expectedIncidents]);
  });
});
