import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDemo } from '../../src/generate/generate';
import { parseIsoTime } from '../../src/model/iso-time';
import { LocalNeo4j } from '../../src/store/local/local-neo4j';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { Neo4jConnection } from '../../src/store/neo4j/connection';
import { cypher } from '../../src/store/neo4j/cypher';
import { Neo4jStore } from '../../src/store/neo4j/neo4j-store';
import { until } from '../support/client';
import { CLUB, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { emptyNeo4j, importInto, query, storeAt } from '../support/stores';
import { byIds } from './by-ids';

const NEVER = new AbortController().signal;
const operators = (plan) => [plan.operatorType.replace(/@.*/, ''), ...plan.children.flatMap(operators)];

/** The stored graph by ids, with the type of every property. */
const GRAPH = `
  MATCH (node:User|Action|Event)
  OPTIONAL MATCH (node)-[link]->(other)
  WITH [labels(node), type(link), link.since, other.key, other.user, [key IN ['key', 'id', 'name', 'attributes', 'user', 'action', 'time', 'via', 'value', 'times', 'values'] | [node[key], valueType(node[key])]]] AS row
  RETURN row ORDER BY row`;

describeWithNeo4j('the Neo4j store', () => {
  let address;
  const opened = [];
  const keep = (closable) => opened[opened.push(closable) - 1];
  const open = (options = {}) => keep(storeAt(address, options));
  beforeEach(async () => (address = await emptyNeo4j()));
  afterEach(() => Promise.all(opened.splice(0).map((closable) => closable.close())));

  test('the cell query plans as a pruning breadth-first search, and no query of a change scans', async () => {
    await importInto(open(), CLUB);
    const plan = async (name) =>
      operators(
        (
          await query(address, `EXPLAIN ${cypher(name)}`, {
            generation: 1,
            influencers: [0],
            rows: [[0, 0, 1]],
            users: [0],
            always: 0,
            longestList: 10,
          })
        ).summary.plan,
      );
    expect((await plan('cells')).filter((operator) => operator.startsWith('VarLength'))).toEqual([
      'VarLengthExpand(Pruning,BFS,All)',
    ]);
    for (const name of [
      'cells',
      'create-events',
      'delete-events',
      'create-propagations',
      'create-follows',
      'delete-follows',
    ]) {
      expect([name, (await plan(name)).filter((operator) => operator.includes('Scan'))]).toEqual([name, []]);
    }
  });

  test('20 influencers with their rows and followers take no more queries than 2', async () => {
    const folder = join(scratchFolder(), 'demo');
    await generateDemo(folder);
    const queries = [];
    const proxi = keep(await startProxi(storeAt(address, { onQuery: (name) => queries.push(name) })));
    await importInto(proxi.store, folder);
    for (const first of [2, 20]) {
      proxi.analyst.results.clear();
      queries.length = 0;
      const { influencers } = await proxi.ask(
        `{ influencers(first: ${first}) { nodes { user { name } explanations { rows { lift followers { nodes { user { name features { id } } } } } } } } }`,
      );
      expect([influencers.nodes.length, queries]).toEqual([first, ['version', 'cells', 'version']]);
    }
    expect(proxi.tasks).not.toContain('cellsOfInfluencers');
  });

  test('a request keeps to its version when another server changes the data under it', async () => {
    const [other, proxi] = [open(), keep(await startProxi(storeAt(address)))];
    await importInto(other, CLUB);
    const view = await proxi.analyst.read();
    // One followup for another, so that the count alone would not give it away.
    await other.change({ remove: { follows: [{ follower: 'bob', followee: 'ann' }] } });
    await other.change({
      add: { events: ['x', 'y'].map((user) => ({ user, action: 'solo', time: 2e15, via: 'ann' })) },
    });
    const ann = view.snapshot.user.ids.indexOf('ann');
    expect(await proxi.store.cells(view.snapshot, [ann], NEVER)).toBeNull();
    expect(
      Array.from((await view.cells.load(ann)).follower, (key) => view.snapshot.user.ids[key]).sort(),
    ).toEqual(['bob', 'bob', 'cem', 'dee']);
    expect((await proxi.ask('{ user(id: "x") { id } }')).user).toEqual({ id: 'x' });
  });

  test('concurrent changes through two servers all land, and servers that start meanwhile load whole', async () => {
    const writers = [open(), open()];
    await importInto(writers[0], CLUB);
    const changes = Array.from({ length: 40 }, (_, at) =>
      writers[at % 2].change({
        add: {
          events: [
            { user: `new${at}`, action: 'heat', time: 2e15 + at, via: 'dee' },
            { user: 'ann', action: 'heat', time: 1e15 - at },
          ],
        },
      }),
    );
    const latecomers = [];
    for (const change of changes.filter((_, at) => at % 8 === 0))
      await change.then(() => latecomers[latecomers.push(open()) - 1].current());
    await Promise.all(changes);
    for (const store of [...writers, ...latecomers]) {
      const { user, followups } = await store.current();
      expect(followups[user.ids.indexOf('ann')]).toBe(44);
    }
  });

  test('a server that is further behind than the log goes loads the dataset again', async () => {
    const [writer, reader] = [open(), open()];
    await importInto(writer, CLUB);
    await reader.current();
    await writer.change({ remove: { users: ['eve'] } });
    await query(address, 'MATCH (change:Change) SET change.at = 0');
    await writer.change({ remove: { users: ['cem'] } });
    expect((await query(address, 'MATCH (change:Change) RETURN change.version AS version')).rows).toEqual([
      { version: 2 },
    ]);
    expect((await reader.current()).user.order).toHaveLength(3);
  });

  test('an import stores tables of equal length, and leaves nothing of the dataset before it', async () => {
    await importInto(open(), CLUB);
    await importInto(open(), {
      'log.csv': 'user,action,time\na,x,2024-01-01\nb,y,2024-01-02\n',
      'follows.csv': 'follower,followee\na,b\nb,a\n',
    });
    expect(
      (await query(address, 'MATCH (node) RETURN count(node) AS nodes, sum(COUNT { (node)-->() }) AS links'))
        .rows,
    ).toEqual([{ nodes: 7, links: 6 }]);
  });

  test('cancelling a read ends its query in Neo4j', async () => {
    const store = open();
    const { snapshot } = await importInto(store, CLUB);
    const running = async () =>
      (await query(address, "SHOW TRANSACTIONS WHERE currentQuery CONTAINS 'PROPAGATED' + '*'")).rows.length >
      0;
    // A ladder so long that searching it from every rung would take many minutes.
    await query(
      address,
      `
      MATCH (ann:User {id: 'ann'}) UNWIND range(1, 30000) AS at CREATE (ann)-[:PERFORMED]->(event:Event {generation: 1})
      WITH collect(event) AS events UNWIND range(1, size(events) - 1) AS at
      WITH events[at - 1] AS earlier, events[at] AS later CREATE (earlier)-[:PROPAGATED]->(later)`,
    );
    const cancel = new AbortController();
    const read = store
      .cells(snapshot, [snapshot.user.ids.indexOf('ann')], cancel.signal)
      .catch((error) => error);
    await until(running);
    cancel.abort(new Error('cancelled'));
    expect((await read).message).toBe('cancelled');
    await until(async () => !(await running()));
  });

  test('a change that waits for the lock ends at its deadline, in Neo4j too', async () => {
    const proxi = keep(await startProxi(storeAt(address), { PROXI_DEADLINE_SECONDS: '2' }));
    await importInto(proxi.store, CLUB);
    const isWaiting = async () =>
      (await query(address, "SHOW TRANSACTIONS WHERE status STARTS WITH 'Blocked'")).rows.length > 0;
    await keep(new Neo4jConnection(address)).write(async (run) => {
      await run('locked-dataset');
      const errors = proxi.errorsOf(
        'mutation { removeData(input: {users: ["ann"]}) { userErrors { message } } }',
      );
      await until(isWaiting);
      expect(await errors).toEqual([expect.stringMatching(/^DEADLINE_EXCEEDED/)]);
      await until(async () => !(await isWaiting()));
    });
    expect((await proxi.store.change({ remove: { users: ['eve'] } })).user.order).toHaveLength(4);
  });

  test('a store of format 1 opens whole, and takes changes', async () => {
    await query(address, readFileSync(`${__dirname}/../fixtures/format-1.cypher`, 'utf8'));
    const proxi = keep(await startProxi(storeAt(address)));
    const question = `{
      dataset { name userCount followCount eventCount followupCount }
      action(id: "heat") { name features { id } }
      influencer(id: "007") { actionCount followups { nodes { follower { name features { value } } time hops } } }
    }`;
    expect(await proxi.ask(question)).toEqual({
      dataset: { name: 'Format 1', userCount: 3, followCount: 2, eventCount: 5, followupCount: 3 },
      action: {
        name: 'Heat',
        features: ['genre=crime', 'genre=thriller', 'year=1990-1999'].map((id) => ({ id: `action.${id}` })),
      },
      influencer: {
        actionCount: 2,
        followups: {
          nodes: [
            {
              follower: { name: 'Çem', features: [{ value: '35-44' }] },
              time: '2024-01-02T00:00:00Z',
              hops: 1,
            },
            { follower: { name: null, features: [] }, time: '2024-01-03T00:00:00.000001Z', hops: 2 },
          ],
        },
      },
    });
    expect(proxi.tasks).not.toContain('cellsOfInfluencers');
    const { addData } = await proxi.ask(
      'mutation { addData(input: {follows: [{follower: "dee", followee: "007"}]}) { dataset { followCount followupCount } } }',
    );
    expect(addData.dataset).toEqual({ followCount: 2, followupCount: 4 });
  });

  test.each([
    [
      "(:Dataset {product: 'proxi', format: 3})",
      'This dataset is stored in format 3, and this Proxi reads only up to format 2. Upgrade Proxi.',
    ],
    [
      "(:User {name: 'theirs'})",
      "This Neo4j database holds nodes that are not Proxi's, such as (:User). Give Proxi an empty database, with NEO4J_URI or NEO4J_DATABASE.",
    ],
    [
      "(:Dataset {name: 'theirs'})",
      "This Neo4j database holds nodes that are not Proxi's, such as (:Dataset). Give Proxi an empty database, with NEO4J_URI or NEO4J_DATABASE.",
    ],
  ])('a database with %s is refused and left alone', async (node, message) => {
    await query(address, `CREATE ${node}`);
    await expect(importInto(open(), CLUB)).rejects.toThrow(message);
    expect((await query(address, 'MATCH (node) RETURN count(node) AS nodes')).rows).toEqual([{ nodes: 1 }]);
  });

  test('a graph that was edited by hand is not answered from', async () => {
    await importInto(open(), CLUB);
    await query(address, 'MATCH ()-[arc:PROPAGATED]->() WITH arc LIMIT 1 DELETE arc');
    await expect(open().current()).rejects.toThrow('What Neo4j holds does not match its own totals.');
  });

  test('a wrong password and an unknown database each name their setting', async () => {
    await expect(keep(storeAt({ ...address, password: 'wrong' })).head()).rejects.toThrow(
      'Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.',
    );
    await expect(keep(storeAt({ ...address, database: 'other' })).head()).rejects.toThrow(
      'Neo4j has no such database. Check NEO4J_DATABASE.',
    );
  });

  test('the offline importer stores the same graph as Bolt, whatever the text and times', async () => {
    const texts = [
      '007',
      ' padded ',
      'a,b;"c"',
      'back\\"slash\\',
      'two\r\nlines\n',
      'nul\u0000l',
      '😀é',
      'null',
      '"',
    ];
    const times = [
      '1969-12-31T23:59:59.999999Z',
      '1685-01-01',
      '1970-01-01',
      '2024-01-01T00:00:00.000001Z',
      '2254-12-31T23:59:59.999999Z',
    ].map((text) => parseIsoTime(text));
    const memory = new MemoryStore();
    await importInto(memory, CLUB);
    await memory.change({ remove: { users: ['bob'], actions: ['solo'] } });
    await memory.change({
      add: {
        users: texts.map((text) => ({
          id: text,
          name: text,
          attributes: [{ name: 'note', values: [text] }],
        })),
        events: [...texts, ...texts.slice(0, 3)].map((text, at) => ({
          user: text,
          action: texts[texts.indexOf(text) % 2],
          time: times[(at < texts.length ? at : at - texts.length + 1) % 5],
          via: texts[at >> 1],
          value: [19.99, -5, 0, 1e-7, 9_876_543_210.05, undefined][at % 6],
        })),
        follows: texts.map((text, at) => ({ follower: text, followee: 'ann', since: times[at] })),
      },
    });
    const dataset = await memory.current();
    const local = await LocalNeo4j.join(scratchFolder());
    const host = {
      start: () => local.start(),
      isEmpty: () => true,
      bulkLoad: (write) => local.bulkLoad(write),
      leave: () => local.leave(),
    };
    const queries = [];
    await keep(new Neo4jStore(host, { bulkRows: 0, onQuery: (name) => queries.push(name) })).replace(dataset);
    await open().replace(dataset);

    const bulk = await local.start();
    expect(queries).not.toContain('create-events');
    expect((await query(bulk, GRAPH)).rows).toEqual((await query(address, GRAPH)).rows);
    const loaded = await keep(storeAt(bulk)).current();
    expect(dataset.projection.some(({ repeats }) => repeats)).toBe(true);
    expect(byIds(loaded)).toEqual(byIds(dataset));
    expect([loaded.user.ids, loaded.settings, [...loaded.followups]]).toEqual([
      dataset.user.ids,
      dataset.settings,
      [...dataset.followups],
    ]);
  });
});
