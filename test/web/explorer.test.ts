import { EXAMPLES } from '../../src/web/explorer/examples';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const BARE = { 'log.csv': 'user,action,time,via\na,x,2024-01-01,\nb,x,2024-01-02,a\n' };

describeWithChromium('the explorer', () => {
  describe.each([
    ['the demo', undefined],
    ['two events with no attributes', BARE],
  ])('on %s', (_, files) => {
    const site = useSite({ files });

    test('runs every example tab', async () => {
      const visitor = await site.visit('/graphiql');
      const tabs = await visitor.page.locator('.graphiql-tab-button').all();
      expect(tabs).toHaveLength(EXAMPLES.length);
      for (const [at, tab] of tabs.entries()) {
        await tab.click();
        expect(await visitor.runQuery()).toEqual({ data: await site.ask(EXAMPLES[at]) });
      }
    });

    test('runs a tab in the very moment after switching to it', async () => {
      const visitor = await site.visit('/graphiql');
      await visitor.runQuery();
      const answered = visitor.page.waitForResponse(
        (response) => !!response.request().postData()?.includes('query Seeds'),
      );
      await visitor.page.evaluate(async () => {
        [...document.querySelectorAll<HTMLElement>('.graphiql-tab-button')].at(-1)!.click();
        await new Promise(requestAnimationFrame);
        document.querySelector<HTMLElement>('.graphiql-execute-button')!.click();
      });
      expect(await (await answered).json()).toEqual({ data: await site.ask(EXAMPLES.at(-1)!) });
    });

    test("opens a view's query with its variables, also when it has been used before", async () => {
      const visitor = await site.newVisitor();
      for (const maxHops of [1, 2]) {
        await visitor.open(`/?view=campaign&count=2&maxHops=${maxHops}`);
        await visitor.link('Open in explorer').click();
        await visitor.page.waitForURL('**/graphiql*');
        await visitor.settle();
        const { seeds } = await site.ask(
          `{ seeds(count: 2, scope: { maxHops: ${maxHops} }) { followupCount } }`,
        );
        expect(await visitor.runQuery()).toMatchObject({ data: { seeds } });
      }
    });
  });
});
