import { stringify } from 'csv-stringify/sync';
import { simulateShop } from '../../src/generate/shop/shop';
import { trueEffectOfPicks } from '../../src/generate/shop/truth';
import { CLUB, folderOf } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { filesOfShop } from '../support/shop';
import { Importer } from './importer';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const BUDGET = 1500;

const shop = simulateShop(0, 0.25);
const { promoters, launches } = shop.truth;
const userNamed = (name: string) => shop.users.find((user) => user.name === name && promoters[user.id]).id;

/** The export has no settings, and calls its values by a name that Proxi does not take unasked. */
function exportOfShop() {
  const files: Record<string, unknown> = filesOfShop(shop);
  delete files['dataset.json'];
  return folderOf({ ...files, 'log.csv': String(files['log.csv']).replace('value', 'paid') });
}

describeWithChromium('a shop’s marketer', () =>
  describeWithNeo4j('on Neo4j', () => {
    const site = useSite({ files: CLUB, onNeo4j: true });

    test('drops the files, finds whom to pay, plans, reads a launch out, and keeps both reports', async () => {
      const { page } = await site.visit('/?view=data');
      const person = new Importer(page);
      const step = async (target) => {
        await person.click(target);
        expect(await person.seriousViolations()).toEqual([]);
      };
      const findings = async () => [
        ...(await person.texts(
          page.locator('.callout p:not(:has(a)), .panel h2, .panel-about, .readout-steps'),
        )),
        await person.cells('The plan', 'th, td:not(.control)'),
        await page.locator('.chart svg').count(),
      ];

      await person.drop(exportOfShop());
      await person.pick('log.csv', { 'Value (money)': 'paid' });
      await person.field('log.csv', 'Currency').fill('USD');
      await page.keyboard.press('Enter');
      await person.settle();
      await person.fill('Dataset name', 'Juniper');
      await person.fill('Type "Club" to replace it', 'Club');
      await person.button('Import').click();
      await person.link('See the influencers').click({ timeout: 120_000 });
      await page.getByRole('heading', { name: 'Juniper', level: 1 }).waitFor();
      await person.settle();
      expect((await site.ask('{ dataset { store currency value } }')).dataset).toEqual({
        store: 'NEO4J',
        currency: 'USD',
        value: expect.closeTo(shop.truth.sales.value, 1),
      });

      await step(person.rowsOf('Influencers').getByRole('link').first());
      const [best] = Object.entries(promoters).sort(([, a], [, b]) => b.caused.value - a.caused.value)[0];
      expect(userNamed(await person.text('h1'))).toBe(best);
      expect(await person.text('.callout-headline')).toMatch(/^Worth a trial/);

      await step(person.link('Whom do I pay?'));
      await person.fill('Budget in USD', `${BUDGET}`);
      const dataTransfer = await page.evaluateHandle(
        (text) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], 'fees.csv'));
          return transfer;
        },
        stringify(shop.fees, { header: true }),
      );
      await page.locator('main').dispatchEvent('drop', { dataTransfer });
      await step(person.button('Plan with these fees'));
      const picks = (await person.cells('The plan', 'th a')).flat().map(userNamed);
      const cost = picks.reduce((sum, id) => sum + promoters[id].cost, 0);
      expect(new Set(picks.map((id) => promoters[id].role))).toEqual(new Set(['ambassador']));
      expect(cost).toBeLessThanOrEqual(BUDGET);
      expect(trueEffectOfPicks(shop.truth, picks).value).toBeGreaterThan(cost);
      const plan = { onScreen: await findings(), file: await person.saveReport() };

      const [launch] = launches.toSorted((a, b) => b.extra.count - a.extra.count);
      await step(person.link('Did it work?'));
      await person.fill('What was launched', launch.action);
      await person.click(page.getByRole('option').first());
      for (const id of launch.seeds) {
        await person.fill('Who was paid', shop.users.find((user) => user.id === id).name);
        await step(page.getByRole('option').first());
      }
      expect(await person.text('.callout')).toMatch(/^The campaign worked.* The fees came to /);
      const readout = { onScreen: await findings(), file: await person.saveReport() };

      // The tab leaves the page first, because the page keeps asking a running server for news.
      await page.goto('about:blank');
      await site.stopServer();
      for (const { onScreen, file } of [plan, readout]) {
        await person.open(file);
        expect(await findings()).toEqual(onScreen);
        expect(await person.seriousViolations()).toEqual([]);
      }
    }, 300_000);
  }),
);
