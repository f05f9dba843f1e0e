import type { Locator } from 'playwright-core';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import type { Visitor } from './visitor';

/** Opens every view in turn, and calls `check` on each. */
async function tour(visitor: Visitor, check: () => Promise<void>) {
  const { page } = visitor;
  await check();
  for (const next of [
    page.getByRole('button', { name: 'Filter people' }),
    visitor.rowsOf('Influencers').getByRole('link'),
    page.getByRole('button', { name: 'Adjust' }),
    page.getByLabel('Attributes'),
    visitor.rowsOf('Explanations').getByRole('link'),
    visitor.rowsOf('Followups by action').getByRole('link'),
    visitor.rowsOf('Followups').getByRole('link'),
    visitor.link('Whom do I pay?'),
    visitor.link(/^Swap /),
    page.getByRole('button', { name: 'Choose by hand' }),
    page.getByLabel('Always include', { exact: true }),
  ]) {
    // The picker's list lies over part of the table.
    await page.keyboard.press('Escape');
    await visitor.click(next.first());
    await check();
  }
  await visitor.open('/?influencer=nobody');
  await check();
  await visitor.open('/?feature=user.nothing=here');
  await check();
}

describeWithChromium('every view', () => {
  const site = useSite();

  test.each(['light', 'dark'] as const)('has no serious axe violation in %s', async (colorScheme) => {
    const visitor = await site.visit('/?maxHops=5', { colorScheme, reducedMotion: 'reduce' });
    const background = await visitor.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(Number(/\d+/.exec(background)![0]) > 128).toBe(colorScheme === 'light');
    await tour(visitor, async () => expect(await visitor.seriousViolations()).toEqual([]));
  });

  test('fits a phone', async () => {
    const visitor = await site.visit('/', { viewport: { width: 360, height: 740 } });
    await visitor.openScope();
    await visitor.choose('Hops', 'Up to 5');
    await tour(visitor, async () => expect(await visitor.overflow()).toBe(0));
  });

  test('can be reached by keyboard alone', async () => {
    const visitor = await site.visit('/');
    const { page } = visitor;
    const tabTo = async (target: Locator) => {
      for (let presses = 0; presses < 60; presses++) {
        await page.keyboard.press('Tab');
        if (await target.first().evaluate((element) => element === document.activeElement)) return;
      }
      throw new Error(`Tab never reached ${target}.`);
    };

    await tabTo(page.getByRole('button', { name: 'Audience and period' }));
    await page.keyboard.press('Enter');
    await tabTo(page.getByRole('combobox', { name: /^Scope/ }));
    await page.keyboard.type('gender');
    await visitor.settle();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Remove gender male' }).waitFor();
    // Enter at once, before the suggestions have come.
    await page.keyboard.type('thriller\n');
    await page.getByRole('button', { name: 'Remove genre thriller' }).waitFor();
    await tabTo(page.getByLabel('From', { exact: true }));
    await page.keyboard.type('03152022');
    await visitor.settle();
    expect(new URL(page.url()).search).toBe(
      '?feature=user.gender=male&feature=action.genre=thriller&from=2022-03-15',
    );

    for (const table of ['Influencers', 'Explanations', 'Followups by follower', 'Followups']) {
      await tabTo(visitor.rowsOf(table).getByRole('link'));
      await page.keyboard.press('Enter');
      await visitor.settle();
      expect(await page.evaluate(() => document.activeElement?.tagName)).toBe('MAIN');
    }
    expect(await visitor.text('h2 >> nth=0')).toMatch(/^How it reached /);
  });
});
