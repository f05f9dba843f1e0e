import { join } from 'node:path';
import fc from 'fast-check';
import { exportFolder } from '../../src/store/export-folder';
import { expectReferenceAnswers } from '../reference/compare';
import { asFiles, asInput, changes, networks, questions } from '../reference/networks';
import { Tables } from '../reference/tables';
import { scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { describeEachStore, emptyNeo4j, importInto, storeAt } from '../support/stores';

const UNLIMITED = { PROXI_MAX_COST: '1e9' };
const tablesOf = ({ undirected, rows }) => new Tables(undirected).add(rows);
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
  const runs = () => (proxi.store.kind === 'MEMORY' ? 60 : 25);

  test('every answer equals the brute-force one', async () => {
    let followups = 0;
    await check(
      fc.asyncProperty(networks, questions, async (network, question) => {
        await importInto(proxi.store, asFiles(network));
        followups += await expectReferenceAnswers(proxi, tablesOf(network), question);
      }),
      runs(),
    );
    expect(followups).toBeGreaterThan(10 * runs());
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
          await exportFolder(out, await proxi.store.whole());
          await importInto(proxi.store, out);
          await expectReferenceAnswers(proxi, tables, question);
        },
      ),
      runs() - 10,
    );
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
