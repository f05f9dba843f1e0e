import { join } from 'node:path';
import fc from 'fast-check';
import { exportFolder } from '../../src/store/export-folder';
import { busyChanges, busyNetworks, busyQuestions } from '../reference/busy-networks';
import {
  expectReferenceAnswers,
  expectReferenceCounts,
  expectReferenceValidation,
} from '../reference/compare';
import { asFiles, asInput, changes, networks, questions } from '../reference/networks';
import { Tables } from '../reference/tables';
import { scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { isQuickRun } from '../support/quick';
import { describeEachStore, emptyNeo4j, importInto, storeAt } from '../support/stores';

jest.setTimeout(900_000);

const UNLIMITED = { PROXI_MAX_COST: '1e9' };
const tablesOf = ({ undirected, windowSeconds, rows }) => new Tables(undirected, windowSeconds).add(rows);
const check = (property, numRuns) => fc.assert(property, { seed: 2013, numRuns, endOnFailure: true });

async function change(proxi, tables, { add, remove }) {
  const mutation = add
    ? 'mutation ($input: AddDataInput!) { result: addData(input: $input) { userErrors { message } } }'
    : 'mutation ($input: RemoveDataInput!) { result: removeData(input: $input) { userErrors { message } } }';
  expect(await proxi.ask(mutation, { input: add ? asInput(add) : remove })).toEqual({
    result: { userErrors: [] },
  });
  if (add) tables.add(add);
  else tables.remove(remove);
}

describeEachStore('random networks', (open) => {
  let proxi;
  beforeAll(async () => (proxi = await startProxi(await open(), UNLIMITED)));
  afterAll(() => proxi.close());
  const runs = () => (isQuickRun ? 12 : proxi.store.kind === 'MEMORY' ? 60 : 25);

  test('every answer equals the brute-force one', async () => {
    const met = { followups: 0 };
    await check(
      fc.asyncProperty(networks, questions, async (network, question) => {
        await importInto(proxi.store, asFiles(network));
        await expectReferenceAnswers(proxi, tablesOf(network), question, met);
      }),
      runs(),
    );
    expect(met.followups).toBeGreaterThan(20 * runs());
  });

  test('any sequence of changes, and an import of its export, answers as the resulting tables do', async () => {
    await check(
      fc.asyncProperty(
        networks,
        fc.array(changes, { minLength: 3, maxLength: 8 }),
        questions,
        async (network, sequence, question) => {
          const tables = tablesOf(network);
          await importInto(proxi.store, asFiles(network));
          for (const step of sequence) await change(proxi, tables, step);
          await expectReferenceAnswers(proxi, tables, question);

          const out = join(scratchFolder(), 'export');
          await exportFolder(out, await proxi.store.current());
          await importInto(proxi.store, out);
          await expectReferenceCounts(proxi, tables, question);
        },
      ),
      runs() - 10,
    );
  });

  test('on busy networks, so do chance tests, DISTINCTIVE and candidates, before and after changes', async () => {
    const met = {};
    await check(
      fc.asyncProperty(
        busyNetworks,
        fc.array(busyChanges, { minLength: 2, maxLength: 5 }),
        busyQuestions,
        async (network, sequence, question) => {
          const tables = tablesOf(network);
          await importInto(proxi.store, asFiles(network));
          await expectReferenceValidation(proxi, tables, question, met);
          for (const step of sequence) await change(proxi, tables, step);
          await expectReferenceValidation(proxi, tables, question, met);
        },
      ),
      proxi.store.kind === 'MEMORY' ? 6 : 3,
    );
    expect(Object.keys(met)).toEqual(
      expect.arrayContaining([
        ...['pValue', 'qValue', 'RECORDED', 'BEYOND_CHANCE', 'WITHIN_CHANCE', 'TOO_LITTLE_DATA'],
        ...['rowsOf1', 'rowsOf2', 'rowsOf3', 'laterRows'],
        ...['wholeWeight', 'partWeight', 'upstreamCredit', 'SAME_CROWD', 'STRANGERS'],
      ]),
    );
  });

  test('a change of follows alone moves the chance tests', async () => {
    const [[network, question]] = fc.sample(fc.tuple(busyNetworks, busyQuestions), { seed: 7, numRuns: 1 });
    const tables = tablesOf(network);
    const fans = network.rows.follows.filter(({ followee }) => followee === 'u0').slice(0, 8);
    const afterCounts = [];
    await importInto(proxi.store, asFiles(network));
    const back = (since) => ({ add: { events: [], follows: fans.map((fan) => ({ ...fan, since })) } });
    for (const step of [
      { remove: { follows: fans.map(({ follower, followee }) => ({ follower, followee })) } },
      back(Date.parse('1969-12-24')),
      back(undefined),
    ]) {
      await change(proxi, tables, step);
      await expectReferenceValidation(proxi, tables, { ...question, scope: {} });
      const { influencer } = await proxi.ask('{ influencer(id: "u0") { chanceTest { afterCount } } }');
      afterCounts.push(influencer.chanceTest.afterCount);
    }
    expect(new Set(afterCounts).size).toBe(3);
  });
});

describeWithNeo4j('random changes through several servers on one Neo4j', () => {
  test('each server sees them all, and so does one that loads the graph afresh', async () => {
    const address = await emptyNeo4j();
    const routed = { ...address, uri: address.uri.replace('bolt:', 'neo4j:') };
    // The second writes each larger change as a new generation.
    const servers = await Promise.all(
      [storeAt(routed), storeAt(routed, { transactionRows: 25 })].map((store) =>
        startProxi(store, UNLIMITED),
      ),
    );
    const property = fc.asyncProperty(
      networks,
      fc.array(changes, { minLength: 4, maxLength: 8 }),
      questions,
      async (network, sequence, question) => {
        const tables = tablesOf(network);
        await importInto(servers[0].store, asFiles(network));
        for (const [at, step] of sequence.entries()) await change(servers[at % 2], tables, step);
        const fresh = await startProxi(storeAt(routed), UNLIMITED);
        try {
          for (const proxi of [...servers, fresh]) await expectReferenceAnswers(proxi, tables, question);
          // Cells that Cypher got wrong would be taken from the projection instead, unseen.
          const snapshot = await fresh.store.current();
          expect(
            await fresh.store.cells(snapshot, [...snapshot.user.order], new AbortController().signal),
          ).toHaveLength(tables.users.size);
        } finally {
          await fresh.close();
        }
      },
    );
    await check(property, 10).finally(() => Promise.all(servers.map((proxi) => proxi.close())));
  });
});
