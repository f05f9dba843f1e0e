import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import type { Visitor } from './visitor';

const token = 'open-sesame-42';
const REFUSED = /status of 401/;

describeWithChromium('with a read token set', () => {
  const site = useSite({ token });

  async function enter({ page }: Visitor, text: string) {
    await page.getByLabel('Token', { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  }

  async function signIn(address: string) {
    const visitor = await site.newVisitor();
    await visitor.page.goto(address);
    await visitor.page.getByRole('dialog', { name: 'This Proxi needs a token' }).waitFor();
    expect(await visitor.page.getByRole('alert').count()).toBe(0);
    await enter(visitor, 'wrong');
    expect(await visitor.text('dialog [role="alert"]')).toBe('That token was not accepted. Try again.');
    await enter(visitor, ` ${token} `);
    await visitor.settle();
    return visitor;
  }

  test('the page asks once, downloads with it, shares it with the explorer, and puts it in no URL', async () => {
    const visitor = await signIn('/?maxHops=1');
    const { page } = visitor;
    visitor.expectErrors(REFUSED);
    await visitor.open(page.url());
    const { influencers } = await site.ask('{ influencers(scope: { maxHops: 1 }) { totalCount } }');
    expect(await visitor.download(visitor.link('Download CSV'))).toHaveLength(influencers.totalCount);
    const links = await page
      .locator('a')
      .evaluateAll((links) => links.map((link) => link.getAttribute('href')));

    await visitor.link('Open in explorer').click();
    expect(await visitor.runQuery()).toMatchObject({ data: { influencers } });
    const lasting = JSON.stringify(await page.context().storageState());
    expect([...visitor.requests, ...links, page.url(), lasting].join()).not.toContain(token);
  });

  test('the explorer asks for it', async () => {
    const visitor = await signIn('/graphiql');
    expect((await visitor.runQuery()).data.dataset).toMatchObject(
      (await site.ask('{ dataset { name } }')).dataset,
    );
    visitor.expectErrors(REFUSED);
  });

  test('a token that stops working is asked for again, and one can be forgotten', async () => {
    const visitor = await signIn('/');
    const { page } = visitor;
    await page.evaluate(() => sessionStorage.setItem('proxi:token', 'the-old-one'));
    await visitor.link('Download CSV').click();
    await page.getByRole('dialog').getByRole('alert').waitFor();
    expect(await visitor.seriousViolations()).toEqual([]);
    await Promise.all([page.waitForEvent('download'), enter(visitor, token)]);

    await page.getByRole('button', { name: 'Forget token' }).click();
    await page.getByRole('dialog').waitFor();
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
    visitor.expectErrors(REFUSED);
  });
});
