import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const CONTROLS = 'script, a, button, input, select, link, img, iframe';
// A4 less its margins, in pixels.
const PRINTED_WIDTH = 680;

describeWithChromium('a report', () => {
  const site = useSite();

  test.each([
    ['an influencer', '?influencer=u146', ['Explanations'], 1],
    [
      'a campaign',
      '?view=campaign&activeSince=2024-01-01',
      ['Followups afterwards', 'Rows in both periods'],
      0,
    ],
  ])('of %s has what the page says, and prints on A4', async (_, address, tables, charts) => {
    const visitor = await site.visit(
      `/${address}&anyOf=user.age=18-24,user.age=25-34&noneOf=action.genre=horror`,
      {
        colorScheme: 'dark',
      },
    );
    const { page } = visitor;
    const read = async () => [
      await visitor.text('.callout-headline'),
      ...(await Promise.all(tables.map((name) => visitor.cells(name)))),
    ];
    const [onPage, figures] = [await read(), await visitor.figures()];
    const file = await visitor.saveReport();

    const requests = visitor.requests.length;
    await visitor.open(file);
    expect(visitor.requests).toHaveLength(requests);
    expect(await read()).toEqual(onPage);
    expect(figures).toMatchObject(await visitor.figures());
    expect(await page.locator(CONTROLS).count()).toBe(0);
    expect(await page.locator('.chart svg').count()).toBe(charts);
    expect(await visitor.text('main > header')).toContain(
      'Scope: Only followups from followers with age 18-24 or 25-34; on actions without genre horror.',
    );
    const footer = await visitor.text('footer');
    expect(footer).toContain((await site.ask('{ dataset { version } }')).dataset.version);
    expect(footer).toContain('no proof of cause');
    expect(await visitor.seriousViolations()).toEqual([]);

    await page.emulateMedia({ media: 'print' });
    await page.setViewportSize({ width: PRINTED_WIDTH, height: 1000 });
    expect(await visitor.overflow()).toBe(0);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
      'rgb(255, 255, 255)',
    );
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
    expect(pdf).toMatch(/MediaBox \[0 0 59[45]\.\d+ 84[12]\.\d+\]/);
    expect(pdf.match(/\/Type \/Page\b/g)!.length).toBeLessThanOrEqual(4);
  });

  test('with rows of ten features still fits the paper', async () => {
    const visitor = await site.visit('/?influencer=u146&l=10&algorithm=GREEDY');
    await visitor.open(await visitor.saveReport());
    await visitor.page.emulateMedia({ media: 'print' });
    await visitor.page.setViewportSize({ width: PRINTED_WIDTH, height: 1000 });
    expect(await visitor.overflow()).toBe(0);
    expect((await visitor.page.locator('.tree').boundingBox())!.height).toBeLessThan(1000);
  });
});
