import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from '../../src/generate/generate';
import { readDataset } from '../../src/store/import-folder';
import { shareImported } from '../../src/store/local/importer-progress';
import { writeImporterFiles } from '../../src/store/neo4j/importer-files';
import type { Snapshot } from '../../src/store/snapshot';
import { scratchFolder } from '../support/folders';

let snapshot: Snapshot;
beforeAll(async () => {
  const folder = join(scratchFolder(), 'movies');
  await generate(folder, { shape: 'movies', scale: 0.01, seed: 1 });
  ({ snapshot } = await readDataset(folder, { folder: null, hash: '' }));
}, 120_000);

test('the size that is told matches the files', async () => {
  const folder = scratchFolder();
  const { size } = await writeImporterFiles(folder, snapshot);
  const rowsIn = (...labels: string[]) =>
    labels.reduce(
      (sum, label) => sum + readFileSync(join(folder, `${label}.csv`), 'utf8').split('\n').length - 2,
      0,
    );
  expect(size).toEqual({
    nodes: rowsIn('User', 'Action', 'Dataset', 'Event'),
    relationships: rowsIn('FOLLOWS', 'PERFORMED', 'OF', 'PROPAGATED'),
  });
});

(existsSync('/dev/full') ? test : test.skip).each(
  [['Event'], ['User'], ['User', 'Event']].map((labels) => [labels]),
)('a full disk under %j fails the writing', async (labels) => {
  const folder = scratchFolder();
  for (const label of labels) symlinkSync('/dev/full', join(folder, `${label}.csv`));
  await expect(writeImporterFiles(folder, snapshot)).rejects.toMatchObject({ code: 'ENOSPC' });
});

test("the importer's verbose output tells how far it is", () => {
  const size = { nodes: 2e6, relationships: 8e6 };
  const pieces = [
    'Nodes:\n  [Action]:\n  /files/Action.csv\n',
    'Nodes, started 2026-12-21 06:26:03.016+0000\n',
    '\r[*Nodes:0B/s 1020MiB------] 400K ∆ 400K',
    '\r[*Nodes:0B/s 1020MiB------]1.00M ∆ 600K',
    '\nDone in 4s 914ms\nRelationships, started 2026-12-21 06:26:07.924+0000\n',
    '\r[*Relationships:0B/s 1020MiB------] 2.0M ∆ 2.0M',
    '\nDone in 1s 369ms\nRelationshipGroup 1-4/4, started 2026-12-21 06:26:10.204+0000\n\r[*>--|v:??--] 327K ∆ 327K',
  ];
  const percents = (known: typeof size | null) =>
    pieces.map((_, last) =>
      Math.floor(100 * shareImported(pieces.slice(0, last + 1).join(''), known) + 1e-9),
    );
  expect(percents(size)).toEqual([0, 0, 7, 17, 35, 41, 59]);
  expect(percents(null)).toEqual([0, 0, 0, 0, 35, 35, 59]);
});
