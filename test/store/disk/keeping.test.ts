import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CopyFolder } from '../../../src/store/disk/copy-folder';
import { until } from '../../support/client';
import { CLUB, scratchFolder } from '../../support/folders';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { emptyNeo4j, importInto, query, storeAt } from '../../support/stores';
import { byIds } from '../by-ids';

const fixture = (name) => readFileSync(`${__dirname}/../../fixtures/${name}`, 'utf8');
const eventBy = (user) => ({ add: { events: [{ user, action: 'solo', time: 2e15, via: 'ann' }] } });

describeWithNeo4j('the disk copy of a store', () => {
  let address;
  let home;
  const file = () => join(home, 'snapshot', 'dataset');
  const onDisk = () =>
    readdirSync(join(home, 'snapshot'))
      .map((name) => readFileSync(join(home, 'snapshot', name), 'latin1'))
      .join();
  beforeEach(async () => ([address, home] = [await emptyNeo4j(), scratchFolder()]));

  async function using(work, options = {}) {
    const store = storeAt(address, options);
    try {
      return await work(store);
    } finally {
      await store.close();
    }
  }
  const atHome = (work, options = {}) => using(work, { copyFolder: new CopyFolder(home), ...options });

  /** Starts with the disk copy, checks the outcome against a start without, and tells how it went. */
  async function start() {
    const [queries, incidents] = [[], []];
    const held = await atHome((store) => store.current(), {
      onQuery: (name) => queries.push(name),
      onIncident: ({ kind }) => incidents.push(kind),
    });
    const truth = await using((store) => store.current());
    expect([byIds(held), held.version, held.changeId]).toEqual([byIds(truth), truth.version, truth.changeId]);
    return [queries.includes('cascades') ? 'Neo4j' : 'disk', ...incidents];
  }

  test('is written unasked, and then spares the load', async () => {
    await using((store) => importInto(store, CLUB));
    expect([await start(), await start()]).toEqual([['Neo4j'], ['disk']]);
  });

  test('is written while a server runs', () =>
    atHome(async (store) => {
      const { snapshot } = await importInto(store, CLUB);
      await until(() => existsSync(file()));
      expect(new CopyFolder(home).label().head.stamp).toBe(snapshot.stamp);
    }));

  test("is caught up with another server's changes while they are in the log", async () => {
    await atHome((store) => importInto(store, CLUB));
    await using(async (store) => {
      await store.change(eventBy('x'));
      await store.change({ remove: { follows: [{ follower: 'bob', followee: 'ann' }] } });
    });
    expect(await start()).toEqual(['disk']);
    await using((store) => store.change(eventBy('y')));
    await query(address, 'MATCH (change:Change) SET change.at = 0');
    await using((store) => store.change(eventBy('z')));
    expect([await start(), await start()]).toEqual([['Neo4j'], ['disk']]);
  });

  test("is caught up with the first release's changes", async () => {
    const [imported, changed] = fixture('format-1-log.cypher').split(';\n');
    await query(address, imported);
    expect(await start()).toEqual(['Neo4j']);
    await query(address, 'MATCH (node) DETACH DELETE node');
    await query(address, changed);
    expect([await start(), await start()]).toEqual([['disk'], ['disk']]);
  });

  test('is not used for another import of the same files', async () => {
    await atHome((store) => importInto(store, CLUB));
    await using((store) => importInto(store, CLUB));
    expect(await start()).toEqual(['Neo4j']);
  });

  test.each([[[]], [['a']], [['a', 'b']]])(
    'is not used after a restore and the changes %j',
    async (users) => {
      const [imported] = fixture('format-1-log.cypher').split(';\n');
      await query(address, imported);
      await atHome((store) => store.change(eventBy('lost')));
      await query(address, 'MATCH (node) DETACH DELETE node');
      await query(address, imported);
      for (const user of users) await using((store) => store.change(eventBy(user)));
      expect((await start())[0]).toBe('Neo4j');
      expect(onDisk()).not.toContain('lost');
    },
  );

  test.each([0, 10, 1500])('is made again, with a warning, when cut to %i bytes', async (bytes) => {
    await atHome((store) => importInto(store, CLUB));
    truncateSync(file(), bytes);
    expect([await start(), await start()]).toEqual([['Neo4j', 'snapshot_failed'], ['disk']]);
  });

  test('that cannot be written costs one warning and no answer', async () => {
    await using((store) => importInto(store, CLUB));
    home = join(scratchFolder(), 'a file');
    writeFileSync(home, '');
    expect(await start()).toEqual(['Neo4j', 'snapshot_failed']);
  });

  test('leaves the last of the disk to Neo4j', async () => {
    const incidents = [];
    const copyFolder = new CopyFolder(home, undefined, 2 ** 60);
    await using((store) => importInto(store, CLUB), {
      copyFolder,
      onIncident: ({ cause }) => incidents.push(cause.message),
    });
    expect([incidents, onDisk()]).toEqual([[expect.stringMatching(/^The disk has only \d+ MB free/)], '']);
  });

  test('does not hide that the graph was edited by hand', async () => {
    await atHome((store) => importInto(store, CLUB));
    await query(address, "MATCH (user:User {id: 'eve'}) DETACH DELETE user");
    await expect(atHome((store) => store.current())).rejects.toThrow('does not match its own totals');
    expect(onDisk()).toBe('');
  });

  test('goes when the database is found empty, at a start or later', async () => {
    const empty = () => query(address, 'MATCH (node) DETACH DELETE node');
    await atHome((store) => importInto(store, CLUB));
    await empty();
    expect([await atHome((store) => store.head()), onDisk()]).toEqual([null, '']);
    await atHome((store) => importInto(store, CLUB));
    await atHome(async (store) => {
      await store.current();
      await empty();
      await expect(store.current()).rejects.toThrow('No dataset is stored');
    });
    expect(onDisk()).toBe('');
  });

  test('is deleted at a removal by a server that keeps none itself', async () => {
    await using((store) => importInto(store, CLUB));
    await atHome(
      async (store) => {
        await store.current();
        await start();
        expect(onDisk()).toMatch(/bob/i);
        await store.change({ remove: { users: ['bob'] } });
      },
      { diskCopyIsOff: true },
    );
    expect(onDisk()).toBe('');
  });

  test('is gone before a removal commits, and comes back without the user', async () => {
    await atHome((store) => importInto(store, CLUB));
    writeFileSync(`${file()}.1234.draft`, 'Bob, left by a process that was killed');
    const seen = [];
    await atHome((store) => store.change({ remove: { users: ['bob'] } }), {
      onQuery: (name) => name === 'delete-users' && seen.push(onDisk()),
    });
    expect(seen).toEqual(['']);
    expect(onDisk()).toMatch(/Ann/);
    expect(onDisk()).not.toMatch(/bob/i);
  });

  test('loses a user as soon as it hears that another server has removed them', async () => {
    await atHome((store) => importInto(store, CLUB));
    await atHome(async (store) => {
      await store.current();
      await using((other) => other.change({ remove: { users: ['bob'] } }));
      expect(onDisk()).toMatch(/bob/i);
      await store.current();
      expect(onDisk()).not.toMatch(/bob/i);
    });
  });

  test('is not written by a server that has not heard of a removal yet', async () => {
    await atHome((store) => importInto(store, CLUB));
    await atHome(async (store) => {
      await store.change(eventBy('x'));
      await atHome((other) => other.change({ remove: { users: ['bob'] } }));
    });
    expect(onDisk()).not.toMatch(/bob/i);
    expect(await start()).toEqual(['disk']);
  });
});
