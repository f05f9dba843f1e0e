import { gzipSync } from 'node:zlib';
import { expectTable } from './expect-table';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import { day, verdictName, type Visitor, whole } from './visitor';

describeWithChromium('the overview', () => {
  const site = useSite();
  let id: string;
  let name: string;
  beforeAll(async () => {
    ({ id, name } = (
      await site.ask('{ influencers(first: 1) { nodes { user { id name } } } }')
    ).influencers.nodes[0].user);
  });

  async function expectRanking(visitor: Visitor, variables = {}, skipped = 0) {
    const { influencers } = await site.ask(
      `query ($scope: Scope, $search: String, $where: Candidates, $orderBy: InfluencerOrder! = CREDIT) {
        influencers(first: ${skipped + 12}, scope: $scope, search: $search, where: $where, orderBy: $orderBy) {
          nodes { user { name lastActive } chanceTest { verdict } followupCount } } }`,
      variables,
    );
    expect(influencers.nodes.length).toBeGreaterThan(skipped);
    const rows = await visitor.cells('Influencers', 'th a, td');
    expect(rows.map((cells) => [cells[0], cells[1], cells[4], cells.at(-1)])).toEqual(
      influencers.nodes
        .slice(skipped)
        .map((node) => [
          node.user.name,
          expect.stringContaining(verdictName(node.chanceTest.verdict)),
          whole(node.followupCount),
          day(node.user.lastActive),
        ]),
    );
  }

  async function expectTotals(visitor: Visitor, scope = {}) {
    const { dataset, beyond, active } = await site.ask(
      `query ($scope: Scope) {
        dataset { followupCount(scope: $scope) influencerCount(scope: $scope) distribution(scope: $scope) { points { followupCount } } }
        beyond: influencers(scope: $scope, where: { verdicts: [BEYOND_CHANCE] }) { totalCount }
        active: influencers(scope: $scope, where: { activeSince: "2023-12-31" }) { totalCount }
      }`,
      { scope },
    );
    expect(await visitor.figures()).toEqual({
      Followups: whole(dataset.followupCount),
      Influencers: whole(dataset.influencerCount),
      'Still active': whole(active.totalCount),
      'Beyond chance': whole(beyond.totalCount),
    });
    expect(await visitor.page.locator('.chart circle').count()).toBe(dataset.distribution.points.length);
  }

  test('has the totals, the distribution and a ranking that pages and searches', async () => {
    const visitor = await site.visit('/');
    const { dataset } = await site.ask('{ dataset { name userCount eventCount } }');
    expect(await visitor.text('h1')).toBe(dataset.name);
    expect(await visitor.text('.figures + .note')).toMatch(
      new RegExp(` ${whole(dataset.userCount)} users.* ${whole(dataset.eventCount)} events`),
    );
    expect(await visitor.text('.notices')).toBe(
      'Demo data: all made up. Load your own In memory: nothing is saved',
    );
    await expectTotals(visitor);
    await expectRanking(visitor);
    await visitor.click(visitor.page.getByRole('button', { name: 'Next' }));
    await expectRanking(visitor, {}, 12);
    await visitor.fill('Search influencers', name.slice(0, 3));
    await expectRanking(visitor, { search: name.slice(0, 3) });
    await visitor.fill('Search influencers', name);
    expect(await visitor.text('.speciality-line')).toMatch(/^niche: genre thriller 3\.\d×$/);
  });

  test('Back comes to the page of the ranking that was left', async () => {
    const visitor = await site.visit('/');
    for (let page = 0; page < 2; page++)
      await visitor.click(visitor.page.getByRole('button', { name: 'Next' }));
    await visitor.click(visitor.rowsOf('Influencers').getByRole('link').first());
    await visitor.page.goBack();
    await visitor.settle();
    await expectRanking(visitor, {}, 24);
  });

  test('sorts and filters, and its CSV and its breadcrumb keep both', async () => {
    const visitor = await site.visit('/');
    for (const [header, orderBy] of [
      ['Last active', 'LAST_ACTIVE'],
      ['Verdict', 'SURPLUS'],
      ['Followups', 'FOLLOWUPS'],
    ]) {
      await visitor.click(visitor.link(header));
      await expectRanking(visitor, { orderBy });
    }
    await visitor.choose('Order by', 'Direct followups');
    await visitor.click(visitor.page.getByRole('button', { name: 'Filter people' }));
    await visitor.choose('Verdict', 'Within chance');
    await visitor.fill('Active since', '2024-12-01');
    await visitor.choose('Direct followups', 'At least 30');
    await visitor.fill('Who are themselves', 'female');
    await visitor.click(visitor.page.getByRole('listbox').getByRole('option').first());
    const where = {
      verdicts: ['WITHIN_CHANCE'],
      activeSince: '2024-12-01',
      minDirectCount: 30,
      features: ['user.gender=female'],
    };
    await expectRanking(visitor, { where, orderBy: 'DIRECT_FOLLOWUPS' });
    const csv = await visitor.download(visitor.link('Download CSV'));
    expect(csv.slice(0, 12).map((row) => [row.influencerName])).toEqual(
      await visitor.cells('Influencers', 'th a'),
    );

    await visitor.click(visitor.rowsOf('Influencers').getByRole('link').first());
    await visitor.click(visitor.page.locator('.breadcrumbs a').first());
    await expectRanking(visitor, { where, orderBy: 'DIRECT_FOLLOWUPS' });
  });

  test('builds an audience of either-or and exclusion', async () => {
    const visitor = await site.visit('/');
    const pick = async (label: string, value: string) => {
      await visitor.fill(label, value);
      await visitor.click(visitor.page.getByRole('listbox').getByRole('option').first());
    };
    await visitor.openScope();
    for (const value of ['female', '18-24', '25-34']) await pick('Scope: only followups with', value);
    await visitor.choose('Audience', 'Exclude');
    await pick('Scope: no followups with', 'genre horror');
    await pick('Scope: no followups with', 'thriller');
    const scope = {
      features: ['user.gender=female'],
      anyOf: [['user.age=18-24', 'user.age=25-34']],
      noneOf: ['action.genre=horror', 'action.genre=thriller'],
    };
    await visitor.open(visitor.page.url());
    expect(await visitor.text('.scope-chosen .chips')).toBe(
      'gender female × age 18-24 × or age 25-34 × not genre horror × not genre thriller ×',
    );
    await expectRanking(visitor, { scope });
    await expectTotals(visitor, scope);
    const [top] = await visitor.download(visitor.link(/^Download/));
    expect(whole(+top.followupCount)).toBe((await visitor.cells('Influencers', 'th a, td'))[0][4]);

    await visitor.click(visitor.page.getByRole('button', { name: /^or: change to “and”/ }));
    expect(await visitor.text('.state strong >> nth=0')).toBe('No followups in this scope');
    await visitor.click(visitor.page.getByRole('button', { name: 'Remove age 18-24' }));
    await expectRanking(visitor, {
      scope: { features: ['user.gender=female', 'user.age=25-34'], noneOf: scope.noneOf },
    });
  });

  test('the scope bar narrows the ranking, and stays on for an influencer and a campaign', async () => {
    const visitor = await site.visit('/');
    await visitor.openScope();
    await visitor.fill('Scope: only followups with', 'male');
    const options = visitor.page.getByRole('listbox').getByRole('option');
    expect((await visitor.texts(options))[0]).toBe('male follower gender');
    await visitor.click(options.first());
    await visitor.fill('From', '2022-06-01');
    await visitor.fill('Before', '2024-06-01');
    await visitor.choose('Hops', 'Up to 2');
    await visitor.choose('Delay', 'Within 7 days');
    const scope = {
      features: ['user.gender=male'],
      from: '2022-06-01',
      until: '2024-06-01',
      maxHops: 2,
      withinSeconds: 604_800,
    };
    await expectRanking(visitor, { scope });
    await visitor.choose('Order by', 'Followups');
    await visitor.click(visitor.link(name));
    await expectTable(site, visitor, { id, scope });
    await visitor.click(visitor.link('Whom do I pay?'));
    const { seeds } = await site.ask(
      'query ($scope: Scope) { seeds(scope: $scope, where: { activeSince: "2023-12-31" }) { followupCount } }',
      {
        scope,
      },
    );
    expect((await visitor.figures())['Followups together']).toBe(whole(seeds.followupCount));
  });

  test('the first load, chart and all, is under 250 kB gzipped', async () => {
    const visitor = await site.newVisitor();
    const bodies: Promise<Buffer>[] = [];
    visitor.page.on('response', (response) => bodies.push(response.body()));
    await visitor.open('/');
    const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
    expect(bytes).toBeGreaterThan(50_000);
    expect(bytes).toBeLessThan(250_000);
  });
});
