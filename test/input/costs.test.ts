import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeFileSync } from 'node:fs';
import { readCosts } from '../../src/input/read-costs';
import { scratchFolder } from '../support/folders';

function read(content, name = 'fees.csv', currency = undefined) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return readCosts(path, currency);
}

test.each([
  ['plain', 'id,cost\n007,1200.5\nbob,0\n'],
  ['with other names and columns', 'Agency rates\n\nName,Influencer ID,Fee\nA,007,"$1,200.50"\nB,bob,$0\n'],
  ['from a German spreadsheet', '\uFEFFuser;price\r\n007;1.200,50 €\r\nbob;0,00 €\r\n'],
  ['as JSON', '[{"id": "007", "cost": 1200.5}, {"id": "bob", "cost": 0}]'],
  ['gzipped', gzipSync('id\tcost\n007\t1200.5\nbob\t0\n')],
])('reads fees %s', async (_, content) => {
  expect(await read(content)).toEqual({
    costs: [
      { id: '007', cost: 1200.5 },
      { id: 'bob', cost: 0 },
    ],
    warnings: [],
  });
});

test.each([
  ['id,cost\nann,5\nbob,\n', 'line 3, column "cost": The fee is missing.'],
  ['id,cost\nann,on request\n', 'line 2, column "cost": "on request" is not an amount.'],
  ['id,cost\nann,"1,200"\n', 'The mark in "1,200" may group thousands or start the decimals'],
  ['id,cost\nann,$5\n', `This value is in "$", but the dataset's values are in "EUR".`],
  ['id,followers\nann,5\n', 'No column is known as "cost" among "id", "followers".'],
  ['id,fee,costs\nann,5,6\n', '"fee", "costs"'],
  ['id,cost\n', 'It has no rows.'],
  ['', 'The file is empty.'],
])('refuses %j, and advises no setting that cannot apply', async (content, cause) => {
  const error = await read(content, 'fees.csv', 'EUR').catch((error) => error);
  expect(error).toMatchObject({ code: 'BAD_FILE', message: expect.stringContaining(cause) });
  expect(error.message).not.toMatch(/dataset\.json|--skip/);
});

test('names a file that is missing, or is a folder', async () => {
  await expect(readCosts(join(scratchFolder(), 'fees.csv'))).rejects.toThrow('fees.csv: It does not exist.');
  await expect(readCosts(scratchFolder())).rejects.toThrow('It is a folder, not a file.');
});
