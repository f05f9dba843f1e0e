import { simulateShop } from '../../src/generate/shop/shop';
import { formatAmount, formatEstimate } from '../../src/model/estimates';
import { describeOutcome } from '../../src/model/readout-words';
import { filesOfShop } from '../support/shop';
import { leadAndBird } from '../support/timing';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import type { Visitor } from './visitor';

const RANGE = '{ estimate low high }';
const PLAN = `cost unspent forecast { credit { value ${RANGE} } } picks { cost influencer { user { id name } } }`;

const button = ({ page }: Visitor, name: string) => page.getByRole('button', { name, exact: true });
const namesIn = async (visitor: Visitor, table: string) => (await visitor.cells(table, 'th a')).flat();

async function paste(visitor: Visitor, text: string, use?: string) {
  if (!(await visitor.page.getByLabel(/^Paste/).isVisible()))
    await visitor.click(button(visitor, 'Add fees or a list'));
  await visitor.page.getByLabel(/^Paste/).fill(text);
  await visitor.settle();
  if (use) await visitor.click(button(visitor, use));
}

describeWithChromium('on a shop', () => {
  const shop = simulateShop(0, 0.25);
  const site = useSite({ files: filesOfShop(shop) });
  const costs = shop.fees;
  const pasted = costs.map(({ id, cost }) => `${id}\t$${cost.toFixed(2)}`).join('\n');
  const nameOf = (id: string) => shop.users.find((user) => user.id === id).name;
  const withRole = (role: string) => costs.find(({ id }) => shop.truth.promoters[id].role === role).id;
  const usersIn = (plan) => plan.picks.map(({ influencer }) => influencer.user);
  const money = (amount: number) => formatAmount(amount, 'USD');

  async function expectPlan(visitor: Visitor, variables) {
    const { plan } = await site.ask(
      `query ($budget: Float, $costs: [Cost!], $keep: [ID!], $exclude: [ID!], $spendAll: Boolean! = false) {
        plan(budget: $budget, costs: $costs, keep: $keep, exclude: $exclude, spendAll: $spendAll) { ${PLAN} } }`,
      { costs, ...variables },
    );
    expect(await namesIn(visitor, 'The plan')).toEqual(usersIn(plan).map(({ name }) => name));
    const headline = await visitor.text('.callout-headline');
    expect(headline).toContain(` for ${money(plan.cost)}.`);
    expect(headline).toContain(formatEstimate(plan.forecast.credit.value, 'USD'));
    return plan;
  }

  async function openPlan(budget: number, options?) {
    const visitor = await site.visit('/?view=campaign', options);
    await visitor.fill('Budget in USD', `${budget}`);
    await paste(visitor, pasted, 'Plan with these fees');
    return visitor;
  }

  test('a budget and pasted fees give a plan, whose fees survive a reload and stay out of the address', async () => {
    const visitor = await openPlan(20_000);
    const { page } = visitor;
    expect(new URL(page.url()).search).toBe('?view=campaign&budget=20000&fees=true');
    await visitor.open(page.url());
    const plan = await expectPlan(visitor, { budget: 20_000 });
    expect(await visitor.text('.callout')).toContain(
      `That leaves ${money(plan.unspent)} unspent, because everyone else would cost more than they bring.`,
    );
    expect(await visitor.text('main')).toContain(`Beyond ${money(plan.cost)}, a larger budget`);
    expect(await page.locator('.chart svg').count()).toBe(1);
    expect(await visitor.seriousViolations()).toEqual([]);
    const csv = await visitor.download(button(visitor, 'Download CSV'));
    expect(csv.map((row) => [row.influencerId, +row.cost])).toEqual(
      plan.picks.map(({ influencer, cost }) => [influencer.user.id, cost]),
    );

    await visitor.click(visitor.link('Spend the rest anyway'));
    await expectPlan(visitor, { budget: 20_000, spendAll: true });
    const colleague = await site.visit(page.url());
    expect(await colleague.text('.callout')).toContain('made with fees, which a link never holds');
    await visitor.open('/?view=campaign');
    expect(await visitor.rowsOf('Seeds').count()).toBe(5);
  });

  test('people are swapped, left out and kept, and the report names them', async () => {
    const visitor = await openPlan(20_000, { viewport: { width: 360, height: 740 } });
    const [leaving] = usersIn(await expectPlan(visitor, { budget: 20_000 }));
    await visitor.click(visitor.link(`Change ${leaving.name}`));
    expect(await visitor.overflow()).toBe(0);
    await visitor.click(visitor.link(/^Choose /));
    const keep = new URL(visitor.page.url()).searchParams.getAll('keep');
    expect(keep).toHaveLength(1);
    await expectPlan(visitor, { budget: 20_000, keep, exclude: [leaving.id] });

    await visitor.fill('Budget in USD', '1');
    expect(await visitor.text('.state strong')).toMatch(/^Those you kept cost .* over the budget$/);
    await visitor.fill('Budget in USD', '20000');
    await visitor.click(visitor.link(`Change ${nameOf(keep[0])}`));
    await visitor.click(visitor.link(`Leave out ${nameOf(keep[0])}`));
    const exclude = [leaving.id, ...keep];
    const [kept] = usersIn(await expectPlan(visitor, { budget: 20_000, exclude }));
    await visitor.click(visitor.link(`Change ${kept.name}`));
    await visitor.click(visitor.link('Always keep them'));
    await expectPlan(visitor, { budget: 20_000, exclude, keep: [kept.id] });

    await visitor.open(await visitor.saveReport());
    expect(await visitor.text('footer')).toContain(`Left out ${leaving.name} and ${nameOf(keep[0])}`);
    expect(await visitor.text('footer')).toContain(`Kept by hand ${kept.name}`);
  });

  test('an agency’s list of names is weighed against a plan, with its cautions and unknown names', async () => {
    const visitor = await openPlan(1000);
    await paste(visitor, 'id,fee\nu1,on request');
    expect(await visitor.text('.list-reading')).toContain('"on request" is not an amount');
    expect(await button(visitor, 'Plan with these fees').count()).toBe(0);

    const ids = [withRole('leaker'), withRole('ambassador')];
    await paste(visitor, [...ids, 'Zed Unheard'].join('\n'), 'Check this list as it is');
    const { listed, planned } = (
      await site.ask(
        `query ($ids: [ID!]!, $costs: [Cost!]) { checkList(ids: $ids, costs: $costs) { listed { ${PLAN} } planned { ${PLAN} } } }`,
        { ids, costs },
      )
    ).checkList;
    const callout = await visitor.text('.callout');
    expect(callout).toContain(`This list has 2 people for ${money(listed.cost)}`);
    expect(callout).toContain(formatEstimate(planned.forecast.credit.value, 'USD'));
    expect(callout).toContain(`Take care with ${nameOf(ids[0])}.`);
    expect(callout).toContain('so left out: “Zed Unheard”');
    expect((await visitor.cells('The list', 'th'))[0][0]).toContain('Code may have leaked');
    const address = visitor.page.url();
    await visitor.open(await visitor.saveReport());
    expect(await visitor.text('.callout')).toBe(callout);

    await visitor.open(address);
    await visitor.click(visitor.link('Work on this plan'));
    await expectPlan(visitor, { budget: listed.cost });
    await visitor.open(`/?view=campaign&budget=9000&fees=true&keep=${ids[0]}`);
    await visitor.click(visitor.link('Plan without them'));
    await expectPlan(visitor, { budget: 9000, exclude: [ids[0]] });
  });

  test('a readout starts from a list, offers its launches, and sets aside whoever never posted', async () => {
    const { action, seeds } = shop.truth.launches[0];
    const buyers = new Set(shop.log.filter((row) => row.action === action).map(({ user }) => user));
    const absent = costs.find(({ id }) => !buyers.has(id)).id;
    const visitor = await site.visit('/?view=campaign');
    await paste(visitor, [...seeds, absent].join('\n'), 'Check this list as it is');
    await visitor.click(visitor.link('See if it worked'));
    await visitor.fill('What was launched', action);
    await visitor.click(visitor.page.getByRole('option').first());

    const { readout } = await site.ask(
      `query ($action: ID!, $seeds: [ID!]!) { readout(action: $action, seeds: $seeds) {
        outcome followerCount extraCount ${RANGE} extraValue ${RANGE} returnOnCost ${RANGE} } }`,
      { action, seeds },
    );
    expect(await visitor.text('.callout-headline')).toBe(describeOutcome(readout, 'USD'));
    expect(await visitor.text('.callout')).toContain(`no post on it by ${nameOf(absent)}`);
    expect(await visitor.page.locator('.chart').textContent()).toContain(`${readout.followerCount} came`);
    expect(await visitor.seriousViolations()).toEqual([]);

    await visitor.open(`${visitor.page.url()}&windowSeconds=99999999`);
    expect(await visitor.text('.state')).toMatch(/has not closed: the first post was on \d+ \w+ 2024/);
  });
});

describeWithChromium('where the data cannot support a figure', () => {
  const site = useSite({ files: leadAndBird() });

  test('a plan among people with no credit promises no worth', async () => {
    const visitor = await site.visit('/?view=campaign&budget=100');
    expect(await visitor.text('.callout')).toContain('The budget is not used yet');
    expect(await visitor.text('.callout')).toContain('no sales figures');
    await paste(visitor, 'bird, 60', 'Plan with these fees');
    expect(await visitor.text('.callout-headline')).toBe('The data cannot say who is worth paying.');
    expect(await visitor.text('main')).not.toMatch(/Highest fee|extra|another budget/);
    await visitor.open('/?view=campaign&budget=100&windowSeconds=999999999');
    expect(await visitor.text('.callout')).toMatch(/^The data cannot say .* a past to forecast from/);
  });
});

describeWithChromium('without follows', () => {
  const site = useSite({
    files: { 'log.csv': 'user,action,time,via\na,x,2024-01-01,\nb,x,2024-01-02,a\nc,y,2024-06-01,\n' },
  });

  test('a readout gives the recorded count, and no estimate or picture', async () => {
    const visitor = await site.visit('/?view=readout&launch=x&seed=a');
    expect(await visitor.text('.callout')).toMatch(/^The data cannot tell .* does not say who follows whom/);
    expect(await visitor.text('.readout-steps')).toContain('1 person named someone you paid');
    expect(await visitor.page.locator('.chart').count()).toBe(0);
  });
});
