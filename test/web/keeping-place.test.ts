import { leadAndBird } from '../support/timing';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const AUDIENCE = '?feature=user.gender=female&noneOf=action.genre=horror';

describeWithChromium('the page keeps its place', () => {
  describe('on the demo', () => {
    const site = useSite();

    test('the audience survives "Your data", "Load your own" and the explorer, whose variables survive a reload', async () => {
      const visitor = await site.visit(`/${AUDIENCE}`);
      const { page } = visitor;
      for (const away of ['Your data', 'Load your own']) {
        await visitor.click(visitor.link(away));
        await visitor.click(visitor.link('Who is worth it?'));
        expect(new URL(page.url()).search).toBe(AUDIENCE);
      }
      await visitor.link('Open in explorer').click();
      const answer = await visitor.runQuery();
      expect(answer.errors).toBeUndefined();
      await page.reload();
      expect(await visitor.runQuery()).toEqual(answer);
      await visitor.click(visitor.link('Back to Proxi'));
      expect(new URL(page.url()).search).toBe(AUDIENCE);
    });

    test('under an audience nothing is called the network, on screen or in the report', async () => {
      const visitor = await site.visit('/?feature=user.gender=male&influencer=u146&withinSeconds=259200');
      for (const address of [undefined, await visitor.saveReport()]) {
        if (address) await visitor.open(address);
        const text = await visitor.text('main');
        expect(text).toContain('of the whole audience’s followups');
        expect(text).not.toMatch(/network/i);
        expect(text).toContain('This test ignores the limit on the delay.');
      }
    });

    test('Back restores the scroll position and "Show all"', async () => {
      const visitor = await site.visit('/?influencer=u146');
      const { page } = visitor;
      const genres = page.getByRole('group', { name: 'Action genre' });
      await visitor.click(genres.getByRole('button', { name: /^Show / }));
      const bars = await genres.getByRole('link').count();
      await genres.getByRole('link').last().scrollIntoViewIfNeeded();
      const top = await page.evaluate(() => scrollY);
      expect(top).toBeGreaterThan(500);
      await visitor.click(genres.getByRole('link').last());
      await page.goBack();
      await visitor.settle();
      expect(await genres.getByRole('link').count()).toBe(bars);
      await page.waitForFunction((top) => Math.abs(scrollY - top) < 2, top);
    });

    test('a click on a name in a cascade opens that person', async () => {
      const visitor = await site.visit('/?influencer=u146&tab=list&action=f13');
      const labels = visitor.page.locator('.chart .names text[cursor]');
      const names = await labels.allTextContents();
      expect(names.length).toBeGreaterThan(2);
      for (const name of names.slice(0, 3)) {
        await visitor.click(labels.filter({ hasText: name }).first());
        expect(await visitor.text('.chain a >> nth=-1')).toBe(name);
        await visitor.page.goBack();
        await visitor.settle();
      }
    });

    test('a period outside the data is explained', async () => {
      const visitor = await site.visit('/?from=2030-01-01');
      expect(await visitor.text('.state p >> nth=0')).toBe(
        'The data ends on 31 Dec 2024, before this period starts.',
      );
    });

    test('a report that is asked for offline says so, and can be saved later', async () => {
      const visitor = await site.visit('/?influencer=u146');
      await visitor.page.context().setOffline(true);
      await visitor.click(visitor.page.getByRole('button', { name: 'Save a report' }));
      expect(await visitor.text('[role="alert"]')).toBe(
        'The report was not saved. The server did not answer.',
      );
      visitor.expectErrors(/ERR_INTERNET_DISCONNECTED/);
      await visitor.page.context().setOffline(false);
      expect(await visitor.saveReport()).toMatch(/\.html$/);
    });
  });

  describe('with one stray time', () => {
    const files = leadAndBird();
    const site = useSite({
      files: { ...files, 'log.csv': [...files['log.csv'], ['f1', 'film0', 2_082_758_400]] },
    });

    test('people stay active, the timeline stays fine, and a new campaign has them all', async () => {
      const visitor = await site.visit('/');
      expect(await visitor.figures()).toMatchObject({ 'Still active': '2' });
      await visitor.fill('Search influencers', 'User lead');
      await visitor.click(visitor.rowsOf('Influencers').getByRole('link'));
      expect(await visitor.text('.callout-headline')).toBe('Worth a trial.');
      expect(await visitor.panel('Followups over time').innerText()).toMatch(
        /one week\. .* Not drawn: 1 followup after 9.Jul.2024/,
      );
      expect(await visitor.link('Whom do I pay?').getAttribute('href')).toContain('activeSince=2023-07-09');
    });
  });
});
