import { join } from 'node:path';
import { launchFiles, sales, usualSales } from '../campaign/launch';
import { runCommand } from '../support/command';
import { folderOf } from '../support/folders';

const shop = () => folderOf(launchFiles([...usualSales(8), ...sales('new', 101, 60, 40)]));
const run = (...args) => runCommand(['readout', '--store=memory', 'new', ...args]);

test('readout opens with its answer, and takes a folder after the seeds', async () => {
  const fees = join(folderOf({ 'fees.csv': 'User;Fee\nann;100,00 €\n' }), 'fees.csv');
  expect((await run('--costs', fees, '--seed', 'ann', shop())).stdout).toMatchInlineSnapshot(`
   "The campaign worked: it brought about 50 extra buyers (43 to 56), worth about 500 EUR (430 to 560).
   The fees came to 100 EUR, and the extra value was about 5 (4.3 to 5.6) times that.

   Within 1 week of the first seed, 60 of the seeds' followers and 40 others acted.
   On 8 other actions the followers made up 20.0%, so about 10 (4 to 17) of them would have come anyway.
   "
  `);
});

test("the JSON has the API's fields, and takes several seeds and a scope", async () => {
  const flags = [
    '--like=action.kind=tea',
    '--feature=user.half=even',
    '--from=2024-01-02',
    '--window=2d',
    '--json',
  ];
  expect(JSON.parse((await run(shop(), '--seed', 'ann', '--seed', 'fan59', ...flags)).stdout)).toMatchObject({
    outcome: 'WORKED',
    end: '2024-04-12T00:00:00Z',
    followerCount: 30,
    comparedCount: 7,
    extraCount: { estimate: 25 },
    cost: null,
  });
});
