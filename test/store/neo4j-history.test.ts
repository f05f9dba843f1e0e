import { readFileSync } from 'node:fs';
import { CleanUp } from '../../src/store/neo4j/clean-up';
import { Neo4jConnection } from '../../src/store/neo4j/connection';
import { until } from '../support/client';
import { settingsFor, startServe } from '../support/command';
import { CLUB } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { emptyNeo4j, importInto, query, storeAt } from '../support/stores';

const fixture = (name) => readFileSync(`${__dirname}/../fixtures/${name}`, 'utf8');
const FOLLOWUPS = `query ($after: String) {
  dataset { version }
  influencer(id: "ann") { followups(first: 20, after: $after) { nodes { follower { id } } pageInfo { endCursor } } }
}`;

describeWithNeo4j('a server whose Neo4j changes under it', () => {
  let address;
  let incidents;
  let queries;
  const opened = [];
  const keep = (closable) => opened[opened.push(closable) - 1];
  const open = () =>
    keep(
      storeAt(address, {
        onIncident: ({ kind }) => incidents.push(kind),
        onQuery: (name) => queries.push(name),
      }),
    );
  beforeEach(async () => ([address, incidents, queries] = [await emptyNeo4j(), [], []]));
  afterEach(() => Promise.all(opened.splice(0).map((closable) => closable.close())));

  /** Each user's event is a change of its own. */
  async function add(users, asFirstRelease = false) {
    const writer = keep(storeAt(address));
    for (const user of users)
      await writer.change({ add: { events: [{ user, action: 'solo', time: 2e15, via: 'ann' }] } });
    if (asFirstRelease) await query(address, 'MATCH (change:Change) REMOVE change.id, change.previous');
  }

  /** Returns a function that takes the graph back to now, undoing what `add` did. */
  async function backUp() {
    const [{ saved }] = (await query(address, 'MATCH (dataset:Dataset) RETURN properties(dataset) AS saved'))
      .rows;
    return () =>
      query(
        address,
        `MATCH (dataset:Dataset) SET dataset = $saved WITH dataset
        MATCH (node) WHERE node:User AND node.key >= $saved.userKeys OR node:Event AND node.user >= $saved.userKeys
          OR node:Change AND node.version > $saved.version
        DETACH DELETE node`,
        { saved },
      );
  }

  test.each([
    ['as many changes', 'abc', false],
    ['more changes', 'abcd', false],
    ['fewer changes', 'a', false],
    ['as many changes by the first release', 'abc', true],
    ['more changes by the first release', 'abcd', true],
  ])('serves the new history after a restore and %s', async (_, others, asFirstRelease) => {
    const proxi = keep(await startProxi(open()));
    await importInto(proxi.store, CLUB);
    const restore = await backUp();
    const look = async () => {
      const { dataset, influencer } = await proxi.ask(FOLLOWUPS);
      const { nodes, pageInfo } = influencer.followups;
      return {
        added: nodes
          .map(({ follower }) => follower.id)
          .filter((id) => id.length === 1)
          .sort()
          .join(''),
        version: dataset.version,
        after: pageInfo.endCursor,
        tag: (await fetch(`${proxi.url}/csv/influencers.csv`, { method: 'HEAD' })).headers.get('etag'),
      };
    };
    await add('xyz', asFirstRelease);
    const lost = await look();
    await restore();
    await add(others, asFirstRelease);
    const found = await look();

    expect([lost.added, found.added, incidents]).toEqual(['xyz', others, ['history_lost']]);
    expect(found.version).not.toBe(lost.version);
    expect(found.tag).not.toBe(lost.tag);
    expect(await proxi.errorsOf(FOLLOWUPS, { after: lost.after })).toEqual([
      expect.stringMatching(/^STALE_CURSOR/),
    ]);
  });

  test('follows one history without loading again, even when its own version has left the log', async () => {
    const reader = open();
    await importInto(reader, CLUB);
    await add('x', true);
    await reader.current();
    await add('y', true);
    await add('z');
    await reader.current();
    await query(address, 'MATCH (change:Change) SET change.at = 0');
    await add('a');
    expect((await reader.current()).user.order).toHaveLength(9);
    expect((await query(address, 'MATCH (change:Change) RETURN count(*) AS count')).rows).toEqual([
      { count: 1 },
    ]);
    expect([incidents, queries.includes('cascades')]).toEqual([[], false]);
  });

  test('opens what the first release stored and logged with the answers that it gave, and replays its log', async () => {
    const { question, answer } = JSON.parse(fixture('format-1-log.json'));
    const [imported, changed] = fixture('format-1-log.cypher').split(';\n');
    await query(address, imported);
    const early = keep(await startProxi(open()));
    await early.store.current();
    await query(address, 'MATCH (node) DETACH DELETE node');
    await query(address, changed);
    queries.length = 0;
    expect(await early.ask(question)).toEqual(answer);
    expect(queries).not.toContain('cascades');
    expect(await keep(await startProxi(open())).ask(question)).toEqual(answer);
    expect(incidents).toEqual([]);
  });

  test('a clean-up spares a generation that a restore has put to use again', async () => {
    await importInto(open(), CLUB);
    await query(address, 'MATCH (dataset:Dataset) SET dataset.generation = 2, dataset.leftovers = [1]');
    class RestoredMidway extends Neo4jConnection {
      async read(name, parameters, options) {
        await query(address, 'MATCH (dataset:Dataset) SET dataset.generation = 1, dataset.leftovers = []');
        return super.read(name, parameters, options);
      }
    }
    await new CleanUp(keep(new RestoredMidway(address)), ({ kind }) =>
      incidents.push(kind),
    ).unusedGenerations();
    expect([(await open().current()).user.order.length, incidents]).toEqual([5, []]);
  });

  const CUT = "MATCH (:User {id: 'ann'})-->(:Event)-[arc:PROPAGATED]->() DELETE arc";

  test('logs and counts followups that disagree with the projection, and answers from that', async () => {
    await importInto(open(), CLUB);
    const proxi = await startServe([], settingsFor(address));
    const counted = async () =>
      /proxi_store_incidents_total{kind="followups_disagree"} (\d+)/.exec(
        await (await fetch(`${proxi.url}/metrics`)).text(),
      )[1];
    expect(await counted()).toBe('0');
    // The warm-up has cached Ann's followups, and any change empties the cache.
    await proxi.ask('mutation { addData(input: { users: [{ id: "zed" }] }) { userErrors { message } } }');
    await query(address, CUT);
    expect((await proxi.ask(FOLLOWUPS)).influencer.followups.nodes).toHaveLength(4);
    await until(async () => (await counted()) === '1');
    expect((await proxi.stop()).stderr).toMatch(
      /"incident":"followups_disagree".*Neo4j gives 0 followups .* the projection 4/,
    );
  });

  test('does not count a commit that is under way', async () => {
    const store = open();
    const { snapshot } = await importInto(store, CLUB);
    const ann = snapshot.user.ids.indexOf('ann');
    // What a reader can see of one: the lock is held, and the graph has changed before the version has.
    await keep(new Neo4jConnection(address)).write(async (run) => {
      await run('locked-dataset');
      await query(address, CUT);
      expect(await store.cells(snapshot, [ann], new AbortController().signal)).toBeNull();
      await until(
        async () =>
          (await query(address, "SHOW TRANSACTIONS WHERE status STARTS WITH 'Blocked'")).rows.length,
      );
      queries.length = 0;
      await run('update-dataset', { properties: { version: 1 } });
    });
    await until(
      async () => queries.includes('cells') && (await query(address, 'SHOW TRANSACTIONS')).rows.length === 1,
    );
    expect(incidents).toEqual([]);
  });
});
