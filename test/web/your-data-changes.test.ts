import childProcess, { type ChildProcess } from 'node:child_process';
import type { Browser, BrowserContext } from 'playwright-core';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { until } from '../support/client';
import { CLUB } from '../support/folders';
import { startProxi } from '../support/proxi';
import { importInto } from '../support/stores';
import { Importer } from './importer';
import { describeWithChromium, launchChromium } from './needs-chromium';

const LOG = 'user,action,time\nzoe,hat,2024-01-01\nyan,hat,2024-01-02\n';
const FILES = { 'log.csv': LOG, 'follows.csv': 'follower,followee\nyan,zoe\n' };
const TWO_PARTS = LOG + `zoe,${'x'.repeat(100)},2024-01-01\n`.repeat(10_000);

/** This store can keep an import waiting after its first stage, as a Neo4j with much to write does. */
class SlowStore extends MemoryStore {
  imports = 0;
  release = () => {};
  private gate?: Promise<void>;

  hold() {
    this.gate = new Promise((resolve) => (this.release = resolve));
  }

  override async replace(snapshot, options?) {
    this.imports++;
    options?.progress?.('Waiting to write', 1, 1);
    await this.gate;
    return super.replace(snapshot, options);
  }
}

describeWithChromium('changing one’s mind in Your data', () => {
  const store = new SlowStore();
  let browser: Browser;
  let context: BrowserContext;
  let proxi;
  let person: Importer;

  beforeAll(async () => {
    await importInto(store, CLUB);
    [proxi, browser] = await Promise.all([startProxi(store, {}, { openUploads: 100 }), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), proxi.close()]));

  beforeEach(async () => {
    await importInto(store, CLUB);
    store.imports = 0;
    context = await browser.newContext({ baseURL: proxi.url });
    person = await openTab('/?view=data');
  });
  afterEach(async () => {
    store.release();
    jest.restoreAllMocks();
    await context.close();
    expect(person.errors).toEqual([]);
  });

  async function openTab(address: string) {
    const tab = new Importer(await context.newPage());
    await tab.open(address);
    return tab;
  }

  const stored = async () =>
    (await proxi.ask('{ dataset { name version eventCount value currency } }')).dataset;

  /** Freezes the process of the next check as soon as it starts, so that the check runs until it is ended. */
  function freezeNextCheck(): Promise<ChildProcess> {
    const { fork } = childProcess;
    return new Promise((resolve) =>
      jest.spyOn(childProcess, 'fork').mockImplementationOnce((...given) => {
        const child = fork(...given);
        child.kill('SIGSTOP');
        resolve(child);
        return child;
      }),
    );
  }

  async function confirm() {
    await person.add(FILES);
    await person.fill('Dataset name', 'Hats');
    await person.fill('Type "Club" to replace it', 'Club');
  }

  async function startSlowImport() {
    await confirm();
    store.hold();
    await person.button('Import').click();
    await until(() => store.imports === 1);
  }

  test('a value and its currency are chosen, and the next month’s export joins them', async () => {
    const sales = (rows: string) => `user,action,time,paid\n${rows}\n`;
    await person.add({ ...FILES, 'log.csv': sales('zoe,hat,2024-01-01,10\nyan,hat,2024-01-02,20.5') });
    await person.pick('log.csv', { 'Value (money)': 'paid' });
    await person.field('log.csv', 'Currency').fill('eur');
    await person.page.keyboard.press('Enter');
    await person.settle();
    expect(await person.figures()).toMatchObject({ 'Value in EUR': '30.50' });
    await person.fill('Type "Club" to replace it', 'Club');
    await person.press('Import');
    await person.press('Import more files');

    await person.add({ 'may.csv': sales('yan,hat,2024-01-02,20.5\nzoe,cap,2024-05-01,$4') });
    await person.click(person.page.getByLabel('Add to "My data"'));
    expect(await person.check()).toContain('Its new events would be worth 0.');
    await person.pick('may.csv', { 'Value (money)': 'paid' });
    expect(await person.check()).toContain('The stored values are in EUR, and these are in $.');
    await person.add({ 'may.csv': sales('yan,hat,2024-01-02,20.5\nzoe,cap,2024-05-01,4') });
    expect(await person.check()).toMatch(/Events\s+3\s+\+1\s+Follows\s+1\s+unchanged/);
    expect(await person.seriousViolations()).toEqual([]);
    await person.press('Add the rows');
    await person.sees('The files are added to "My data"');
    expect(await stored()).toMatchObject({ name: 'My data', eventCount: 3, value: 34.5, currency: 'EUR' });
  });

  test('Cancel takes back the files that are being sent, and keeps the earlier ones', async () => {
    await person.add(FILES);
    await person.page.route(/offset=1048576/, () => undefined);
    await person.startAdding({ 'users.csv': 'id\nzoe\n', 'large.csv': TWO_PARTS });
    await person.sees('Sending large.csv');
    await person.press('Cancel');
    expect(await person.texts(person.page.locator('.file-card h3'))).toEqual(['follows.csv', 'log.csv']);
    expect(await person.check()).toContain('The files can be imported.');
  });

  test('Cancel ends a check, which can be started again', async () => {
    const frozen = freezeNextCheck();
    await person.startAdding(FILES);
    const reader = await frozen;
    await person.press('Cancel');
    expect([await person.check(), reader.signalCode]).toEqual([
      expect.stringContaining('was cancelled'),
      'SIGKILL',
    ]);
    await person.press('Check again');
    expect(await person.figures()).toMatchObject({ Followups: '1' });
  });

  test('Cancel ends an import, and leaves the stored data and the form as they were', async () => {
    const before = await stored();
    await startSlowImport();
    await person.press('Cancel');
    await person.sees('The import was cancelled, and the stored data is as it was.');
    store.release();
    expect(await stored()).toEqual(before);
    await person.press('Import');
    expect((await stored()).name).toBe('Hats');
  });

  test('a Cancel that arrives after the import has ended says so, and reports no failure', async () => {
    await startSlowImport();
    await person.page.route('**/dataset-upload/cancel?*', async (route) => {
      store.release();
      await until(async () => (await stored()).name === 'Hats');
      await route.continue();
    });
    await person.press('Cancel');
    expect(await person.panel('"Hats" is imported').innerText()).toContain('It was too late to cancel');
    expect(await person.page.getByRole('alert').count()).toBe(0);
    person.expectErrors(/status of (400|503)/);
  });

  test('a reload finds the checked files, and a running import', async () => {
    await person.add(FILES);
    await person.open('/?view=data');
    expect(await person.figures()).toMatchObject({ Followups: '1' });
    await startSlowImport();
    await person.page.reload();
    await person.sees('Importing "Hats"');
    expect(await person.seriousViolations()).toEqual([]);
    store.release();
    await person.sees('"Hats" is imported');
  });

  test('a closed page tells the server, which then keeps the files only briefly', async () => {
    await person.add(FILES);
    await person.page.goto('about:blank');
    await until(() => proxi.logs.some((line) => /"\/dataset-upload\/leave","status":200/.test(line)));
  });

  test('an import goes on while the page is offline, and is found finished', async () => {
    await startSlowImport();
    await context.setOffline(true);
    await person.sees('This page keeps trying');
    store.release();
    await until(async () => (await stored()).name === 'Hats');
    expect(await person.page.getByRole('alert').count()).toBe(0);
    await context.setOffline(false);
    await person.sees('"Hats" is imported');
    person.expectErrors(/ERR_INTERNET_DISCONNECTED/);
  });

  test('a file arrives whole though the answer to its last part is lost, and its check is asked for again', async () => {
    await person.page.route(/offset=1048576/, (route) => route.fetch().then(() => route.abort()), {
      times: 1,
    });
    await person.page.route('**/dataset-upload/check?*', (route) => route.abort(), { times: 1 });
    await person.add({ ...FILES, 'log.csv': TWO_PARTS });
    expect(await person.figures()).toMatchObject({ Events: '3' });
    expect(await person.check()).not.toContain('could not');
    person.expectErrors(/ERR_FAILED|status of 400/);
  });

  test('other tabs show the import, and then the new dataset', async () => {
    const [overview, data] = [await openTab('/'), await openTab('/?view=data')];
    await startSlowImport();
    await overview.sees('Files are being imported.');
    await data.sees('Importing "Hats"');
    store.release();
    await overview.sees('New data was imported. This page now shows "Hats".');
    await overview.sees('zoe');
    expect(await overview.text('main')).not.toContain('Ann');
    await data.sees('This page now shows "Hats".');

    await store.change({ add: { events: [{ user: 'yan', action: 'cap', time: 0 }] } });
    await overview.press('Show the new data');
    expect(await overview.button('Show the new data').count()).toBe(0);
    expect([...overview.errors, ...data.errors]).toEqual([]);
  });

  test('another tab may cancel the import', async () => {
    await startSlowImport();
    await (await openTab('/?view=data')).press('Cancel');
    await person.sees('The import was cancelled');
  });

  test('a change to the stored dataset must be confirmed again', async () => {
    await confirm();
    await store.change({ add: { follows: [{ follower: 'eve', followee: 'ann' }] } });
    await person.sees('Someone has changed the dataset.');
    expect(await person.button('Import').isDisabled()).toBe(true);
  });

  test('a file may be removed while a check runs, and a choice may follow at once', async () => {
    await person.add({ ...FILES, 'users.csv': 'id\nzoe\n' });
    const frozen = freezeNextCheck();
    await person.page.getByLabel('These are friendships').click();
    await frozen;
    const frozenAgain = freezeNextCheck();
    await person.button('Remove users.csv').click();
    await frozenAgain;
    await person.click(person.page.getByLabel('These are friendships'));
    expect(await person.check()).toContain('The files can be imported.');
  });

  test('a file may be removed while newer files are checked, even if a dataset.json names it', async () => {
    await person.add({ 'people.csv': 'id\nzoe\n', 'dataset.json': '{"files": {"users": "people.csv"}}' });
    const frozen = freezeNextCheck();
    await person.startAdding(FILES);
    await frozen;
    await person.press('Remove people.csv');
    expect(await person.check()).toContain('The files can be imported.');
  });

  test('after the only file is removed, later files are recognised', async () => {
    await person.add({ 'log.csv': LOG });
    await person.press('Remove log.csv');
    await person.add(FILES);
    expect(await person.check()).toContain('The files can be imported.');
  });

  test('a double click on Import counts as one', async () => {
    await confirm();
    store.hold();
    await person.button('Import').evaluate((button: HTMLElement) => [button.click(), button.click()]);
    await until(() => store.imports === 1);
    await person.button('Cancel').dispatchEvent('click', { detail: 2 });
    store.release();
    await person.sees('"Hats" is imported');
    expect(store.imports).toBe(1);
  });

  test('bad rows are skipped only in the files for which that was chosen', async () => {
    await person.add({ ...FILES, 'log.csv': `${LOG},hat,2024-01-03\n` });
    await person.press(/^To go on without the bad rows/);
    expect(await person.check()).toContain('Skipped 1 bad row');
    await person.add({ 'log.csv': `${LOG},cap,2024-01-03\n,cap,2024-01-04\n` });
    expect(await person.check()).toContain('The files cannot be imported yet.');
  });

  test('nothing says that the old dataset is being cleared while it is served', async () => {
    await startSlowImport();
    await person.sees(/Storing the dataset|Clearing/);
    expect([await person.text('.upload-progress p'), (await stored()).name]).toEqual([
      'Storing the dataset…',
      'Club',
    ]);
    store.release();
    await person.settle();
  });
});
