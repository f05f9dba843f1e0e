import { stringify } from 'csv-stringify/sync';
import { leadAndBird } from '../support/timing';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const files = leadAndBird();
const renamed = (rows, header) => stringify([header, ...rows.slice(1)], { delimiter: ';' });

/** No name of a file or a column is one that Proxi knows. */
const EXPORTS = {
  'Export (3).csv': {
    text: renamed(files['log.csv'], ['Kunde', 'Artikel', 'Am']),
    choices: { Table: /^Log/, 'User (who)': /^Kunde$/, 'Action (what)': /^Artikel$/, 'Time (when)': /^Am$/ },
  },
  'wer folgt wem.txt': {
    text: renamed(files['follows.csv'], ['Fan', 'Idol']),
    choices: { Table: /^Follows/, 'Follower (who follows)': /^Fan$/, 'Followee (who is followed)': /^Idol$/ },
  },
  'Katalog [neu].csv': {
    text: renamed(files['actions.csv'], ['Nr', 'Sparte']),
    choices: { Table: /^Actions/, Id: /^Nr$/ },
  },
};

describeWithChromium('from files to a decision', () => {
  const site = useSite();

  test('a marketer drops odd files, finds the real influencer, and sends on a report of a campaign', async () => {
    const visitor = await site.visit('/');
    const { page } = visitor;
    const step = async (target) => {
      await visitor.click(target);
      expect(await visitor.seriousViolations()).toEqual([]);
    };
    await step(visitor.link('Load your own'));

    const dataTransfer = await page.evaluateHandle(
      (dropped) => {
        const transfer = new DataTransfer();
        for (const [name, text] of dropped) transfer.items.add(new File([text], name));
        return transfer;
      },
      Object.entries(EXPORTS).map(([name, { text }]) => [name, text]),
    );
    await page.getByLabel('Choose files').dispatchEvent('drop', { dataTransfer });
    for (const [name, { choices }] of Object.entries(EXPORTS)) {
      for (const [label, option] of Object.entries(choices)) {
        const list = page.getByRole('group', { name, exact: true }).getByLabel(label, { exact: true });
        await list.selectOption({ label: await list.locator('option', { hasText: option }).innerText() });
        await visitor.settle();
      }
    }
    expect(await visitor.figures()).toMatchObject({ Followups: '71' });
    await visitor.fill('Dataset name', 'Laden');
    await step(page.getByRole('button', { name: 'Import', exact: true }));
    await visitor.link('See the influencers').click();
    await page.getByRole('heading', { name: 'Laden', level: 1 }).waitFor();
    await visitor.settle();

    expect((await visitor.cells('Influencers', 'th a')).flat()).toEqual([
      'User lead',
      'User bird',
      'User gone',
    ]);
    await step(visitor.link('List only those with evidence'));
    await step(visitor.rowsOf('Influencers').getByRole('link'));
    expect(await visitor.text('h1')).toBe('User lead');
    expect(await visitor.text('.callout')).toMatch(/^Worth a trial\. .* beyond chance\. .* sparte film, /);

    await step(visitor.link('Start a campaign with them'));
    expect((await visitor.cells('Seeds')).map((cells) => cells.slice(1, 3))).toEqual([
      ['User lead', 'Beyond chance'],
      ['User bird', 'Too little data'],
    ]);
    const { version } = (await site.ask('{ dataset { version } }')).dataset;
    const report = await visitor.saveReport();

    await site.stopServer();
    await visitor.open(report);
    expect(await visitor.text('h1')).toBe('A campaign with 2 seeds');
    expect(await visitor.text('.callout')).toBe(
      'Together these 2 seeds have 60 followups, from 8 followers. 1 of them is beyond chance.',
    );
    expect(await visitor.text('footer')).toContain(version);
    expect(await visitor.seriousViolations()).toEqual([]);
  });
});
