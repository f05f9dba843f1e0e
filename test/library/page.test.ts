import express from 'express';
import type { Browser } from 'playwright-core';
import { CLUB, folderOf } from '../support/folders';
import { describeWithChromium, launchChromium } from '../web/needs-chromium';
import { Visitor } from '../web/visitor';
import { HOSTS, MOUNT, openInMemory, startHost } from './hosts';

describeWithChromium('the mounted page', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  const newVisitor = async (baseURL: string) => new Visitor(await browser.newPage({ baseURL }));

  test.each(HOSTS)('works from a deep address without the slash, in %s', async (_, options, hostOf) => {
    const origin = await startHost(hostOf(await openInMemory({ folder: folderOf(CLUB), ...options })));
    const visitor = await newVisitor(origin);
    const { page } = visitor;
    await page.goto(`${MOUNT}?influencer=ann&l=1`, { waitUntil: 'commit' });
    await page.waitForURL(`${origin}${MOUNT}/?influencer=ann&l=1`);
    // Where only the page could see that the slash was missing, it has asked for its assets one level up.
    visitor.errors = [];
    visitor.requests.length = 0;

    await page.reload();
    await visitor.settle();
    expect(await visitor.text('h1')).toContain('Ann');
    const [row] = await visitor.download(visitor.link('Download CSV'));
    expect(Object.values(row)).toContain('ann');

    const { search } = new URL(page.url());
    await visitor.link('Open in explorer').click();
    await page.waitForURL(`${origin}${MOUNT}/graphiql${search}`);
    await visitor.settle();
    expect(await visitor.runQuery()).toEqual({
      data: expect.objectContaining({ influencer: expect.any(Object) }),
    });
    await visitor.link('Back to Proxi').click();
    await page.waitForURL(`${origin}${MOUNT}/${search}`);
    await visitor.click(visitor.link('Who is worth it?'));
    await visitor.click(visitor.link('Bob'));
    expect(page.url()).toBe(`${origin}${MOUNT}/?influencer=bob`);

    expect(visitor.errors).toEqual([]);
    expect(visitor.requests.filter((url) => !url.startsWith(`${origin}${MOUNT}/`))).toEqual([]);
    await page.close();
  });

  test("keeps each mount's token apart, and leaves the host's storage alone", async () => {
    const host = express();
    for (const name of ['a', 'b']) {
      const settings = { PROXI_READ_TOKEN: `token-${name}` };
      host.use(`/${name}`, (await openInMemory({ folder: folderOf(CLUB), settings })).handler);
    }
    const visitor = await newVisitor(await startHost(host));
    const { page } = visitor;
    for (const name of ['a', 'b']) {
      await page.goto(`/${name}/`);
      await page.getByLabel('Token', { exact: true }).fill(`token-${name}`);
      await page.keyboard.press('Enter');
      await visitor.link('Ann').waitFor();
    }
    await page.evaluate(() => sessionStorage.setItem('cart', '3 items'));
    await page.getByRole('button', { name: 'Forget token' }).click();
    await page.getByRole('dialog').waitFor();
    expect(await page.evaluate(() => Object.values(sessionStorage).sort())).toEqual(['3 items', 'token-a']);
  });
});
