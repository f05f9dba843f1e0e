import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import type { Browser } from 'playwright-core';
import { workbook } from '../input/workbooks';
import { until } from '../support/client';
import { startServe } from '../support/command';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { Importer } from './importer';
import { describeWithChromium, launchChromium } from './needs-chromium';

const LOG = 'user,action,time\nann,heat,2024-01-01\nbob,heat,2024-01-02\ncem,heat,2024-01-03\n';
const FOLLOWS = 'follower,followee\nbob,ann\ncem,bob\n';
const PHONE = { width: 360, height: 700 };

describeWithChromium('Your data', () => {
  let browser: Browser;
  let server;
  let person: Importer;
  let uploads: string;

  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());
  afterEach(async () => {
    await person.page.context().close();
    await server.stop();
    expect(person.errors).toEqual([]);
  });

  /** An import replaces the dataset, so each test has a server of its own. */
  async function arrive(environment = {}, viewport = { width: 1280, height: 800 }) {
    uploads = scratchFolder();
    server = await startServe([folderOf(CLUB), '--store=memory'], { TMPDIR: uploads, ...environment });
    const context = await browser.newContext({ baseURL: server.url, viewport });
    // The prompt for the read token has tests of its own.
    if ('PROXI_READ_TOKEN' in environment)
      await context.addInitScript(`sessionStorage.setItem('proxi:token', 'read')`);
    person = new Importer(await context.newPage());
    await person.open('/?view=data');
  }

  test('on a phone, odd files are mapped from lists, questions are answered, and the dataset is replaced by name', async () => {
    await arrive({}, PHONE);
    const [sales, network] = ['Export (3).csv', 'wer folgt wem.csv'];
    await person.add({
      [sales]:
        'Kunde;Artikel;Am;<b>Preis</b>\nann;hut;01/02/2024;3\nbob;hut;02/02/2024;4\ncem;hut;03/02/2024;5\n;hut;03/02/2024;5\n',
      [network]: 'wer,wem\nbob,ann\ncem,bob\n',
    });
    expect(await person.check()).toContain('Say which file is the log');
    expect((await person.cells(`First rows of ${sales}`))[0]).toEqual(['ann', 'hut', '01/02/2024', '3']);
    await person.pick(sales, {
      Table: 'Log: who did what, and when',
      'User (who)': 'Artikel',
      'Action (what)': 'Artikel',
      'Time (when)': 'Am',
    });
    expect(await person.field(sales, 'User (who)').inputValue()).toBe('open');
    await person.pick(sales, { 'User (who)': 'Kunde' });
    await person.pick(network, {
      Table: 'Follows: who follows whom',
      'Follower (who follows)': 'wer',
      'Followee (who is followed)': 'wem',
    });
    expect([await person.seriousViolations(), await person.overflow()]).toEqual([[], 0]);

    await person.press(/^For the month first/);
    await person.press('Undo the last choice');
    await person.press(/^For the day first/);
    await person.press(/^To go on without the bad rows/);
    expect(await person.figures()).toMatchObject({ Followups: '3', Users: '3', Events: '3' });
    const skipped = await person.download(
      person.page.getByRole('button', { name: 'Download the skipped rows' }),
    );
    expect(skipped).toMatchObject([{ file: sales, line: '5' }]);

    await person.fill('Dataset name', 'Hüte');
    expect(await person.page.getByRole('button', { name: 'Import', exact: true }).isDisabled()).toBe(true);
    await person.fill('Type "Club" to replace it', 'Club');
    await person.page.emulateMedia({ colorScheme: 'dark' });
    expect([await person.seriousViolations(), await person.overflow()]).toEqual([[], 0]);
    await person.press('Import');
    expect(await person.panel('"Hüte" is imported').innerText()).toContain('nothing is saved');
    expect(readdirSync(uploads)).toEqual([]);
    await person.link('See the influencers').click();
    await person.page.getByRole('heading', { name: 'Hüte', level: 1 }).waitFor();
    expect((await server.ask('{ dataset { lastTime } }')).dataset.lastTime).toBe('2024-02-03T00:00:00Z');
  });

  test('a file with no header or in another encoding is settled on the page', async () => {
    await arrive();
    await person.add({
      'log.csv': LOG,
      'follows.txt': '1 2\n2 3\n',
      'users.csv': iconv.encode('id,city\nann,Москва\nbob,Казань\n', 'windows-1251'),
    });
    expect(await person.check()).toContain('Set "Encoding" under Reading options');
    await person.card('users.csv').getByText('Reading options', { exact: true }).click();
    await person.field('users.csv', 'Encoding').fill('windows-1251');
    await person.page.keyboard.press('Enter');
    await person.settle();
    await person.press(/^If the file has no header/);
    expect((await person.cells('First rows of users.csv'))[0]).toEqual(['ann', 'Москва']);
    expect(await person.figures()).toMatchObject({ Follows: '2' });
    await person.click(person.page.getByLabel('These are friendships'));
    expect(await person.figures()).toMatchObject({ Follows: '4' });
  });

  test('another sheet takes the place of the first, and a file of several parts arrives whole', async () => {
    await arrive({ PROXI_MAX_UPLOAD_MB: '3' });
    const rows = (text: string) =>
      text
        .trim()
        .split('\n')
        .map((line) => line.split(','));
    const many = Array.from({ length: 150_000 }, (_, at) => `dee,film${at},2024-01-01\n`);
    await person.add({
      'log.csv': LOG + many.slice(0, 100_000).join(''),
      'large.csv': many.join(''),
      'Netz.xlsx': workbook({ follows: rows(FOLLOWS), Neu: rows('fan,leader\nbob,ann') }),
    });
    expect(await person.page.getByRole('alert').innerText()).toBe(
      'large.csv was not added. It is larger than the limit of 3 MB.',
    );
    expect(await person.figures()).toMatchObject({ Events: '100,003', Follows: '2' });
    await person.pick('Netz.xlsx, sheet Neu', { Table: 'Follows: who follows whom' });
    expect(await person.figures()).toMatchObject({ Follows: '1' });
    expect(await person.check()).toContain('Not used: Netz.xlsx, sheet follows.');
    await person.click(person.page.getByRole('button', { name: 'Remove Netz.xlsx' }).first());
    expect(await person.check()).toContain('Add a file with the follows, or choose it above.');
    await person.press('Remove all');
    await until(() => readdirSync(uploads).length === 0);
  });

  test('a folder may be dropped', async () => {
    await arrive();
    const folder = folderOf({ 'follows.csv': FOLLOWS, 'dataset.json': { name: 'Films' } });
    mkdirSync(join(folder, 'log'));
    folderOf(
      { 'part-0.csv': LOG, 'part-1.csv': 'user,action,time\nann,up,2024-05-05\n' },
      join(folder, 'log'),
    );
    await person.drop(folder);
    await person.page.getByText('The files can be imported.').waitFor();
    expect(await person.figures()).toMatchObject({ Events: '4' });
    expect(await person.page.getByLabel('Dataset name').inputValue()).toBe('Films');
  });

  test('a dropped folder is warned of more of its log, which a button adds', async () => {
    await arrive();
    const more = 'user,action,time\nann,up,2024-05-05\n';
    await person.drop(folderOf({ 'log.csv': LOG, 'log_2.csv': more, 'follows.csv': FOLLOWS }));
    expect(await person.check()).toContain('"log_2.csv" was not read');
    await person.press(/^To read it too/);
    expect(await person.figures()).toMatchObject({ Events: '4' });
  });

  test('a reader is asked for the write token, which is not kept in the tab', async () => {
    await arrive({ PROXI_READ_TOKEN: 'read', PROXI_WRITE_TOKEN: 'secret' });
    await person.fill('Write token', 'read');
    await person.press('Continue');
    await person.page.getByText('That is not the write token.').waitFor();
    expect(await person.seriousViolations()).toEqual([]);
    await person.fill('Write token', 'secret');
    await person.press('Continue');
    await person.add({ 'log.csv': LOG, 'follows.csv': FOLLOWS });
    expect(await person.check()).toContain('The files can be imported.');
    expect(await person.page.evaluate('JSON.stringify(sessionStorage)')).not.toContain('secret');
  });

  test('it says so where changes are off', async () => {
    await arrive({ PROXI_READ_TOKEN: 'read' });
    expect(await person.text('main')).toContain('Changes are off on this server.');
    expect(await person.page.getByLabel('Choose files').count()).toBe(0);
  });
});
