// Scores credit and plans on generated shops, whose truth is known: npm run bench:shops -- [FIRST SEED] [SHOPS]
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeGeneratedFolder } from '../../src/generate/folder';
import { CATEGORIES } from '../../src/generate/shop/catalogue';
import { type Shop, shopNetwork, simulateShop } from '../../src/generate/shop/shop';
import { percent, sum } from '../../src/model/numbers';
import { Served } from '../served';
import { scoreCredit } from './credit';
import { scorePlan } from './plan';

const BUDGETS = [1500, 3000];

async function whileServing<Result>(shop: Shop, work: (served: Served) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'proxi-shop-'));
  try {
    await writeGeneratedFolder(folder, () => shopNetwork(shop));
    const served = await Served.start([folder, '--store=memory']);
    return await work(served).finally(() => served.stop());
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function tryShop(seed: number) {
  const [shop, quiet] = [simulateShop(seed), simulateShop(seed, 1, { influence: false })];
  const scores = await whileServing(shop, async (served) => ({
    credit: await scoreCredit(served, shop),
    plans: await Promise.all(
      CATEGORIES.flatMap((category) => BUDGETS.map((budget) => scorePlan(served, shop, category, budget))),
    ),
  }));
  return { ...scores, withoutInfluence: await whileServing(quiet, (served) => scoreCredit(served, quiet)) };
}

function report(what: string, shares: number[]): void {
  const [least, most] = [Math.min(...shares), Math.max(...shares)].map(percent);
  console.log(
    `${what}: ${percent(sum(shares) / shares.length)} on average (${least} to ${most}, of ${shares.length})`,
  );
}

async function main(firstSeed = 1000, shopCount = 10): Promise<void> {
  const shops: Awaited<ReturnType<typeof tryShop>>[] = [];
  for (let seed = firstSeed; seed < firstSeed + shopCount; seed++) shops.push(await tryShop(seed));
  for (const isAmbassador of [true, false]) {
    for (const figure of ['holdsCount', 'holdsValue'] as const) {
      const shares = shops.map(({ credit }) => {
        const people = credit.promoters.filter(({ role }) => (role === 'ambassador') === isAmbassador);
        return people.filter((person) => person[figure]).length / people.length;
      });
      const unit = figure === 'holdsCount' ? 'count' : 'value';
      report(
        `${isAmbassador ? 'Ambassadors' : 'Other promoters'} whose true ${unit} is in their range`,
        shares,
      );
    }
  }
  report(
    "The shop's credit over the truth",
    shops.map(({ credit }) => credit.credited / credit.caused),
  );
  report(
    'Credit over sales, with no influence',
    shops.map(({ withoutInfluence: { credited, sales } }) => credited / sales),
  );
  const plans = shops.flatMap(({ plans }) => plans).filter(({ value }) => value > 0);
  const possible = shops.flatMap(({ plans }) => plans).filter(({ best }) => best > 0);
  report(
    "A plan's true value over the best possible",
    possible.map(({ value, best }) => value / best),
  );
  report(
    'Its promise over its true value',
    plans.map(({ promised, value }) => promised.estimate / value),
  );
  report(
    "The promise's error, either way",
    plans.map(({ promised, value }) => Math.abs(promised.estimate / value - 1)),
  );
}

void main(...process.argv.slice(2).map(Number));
