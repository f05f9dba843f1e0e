import { gzipSync } from 'node:zlib';
import { expectTable } from './expect-table';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import { type Visitor, whole } from './visitor';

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
      `query ($scope: Scope, $search: String) { influencers(first: ${skipped + 12}, scope: $scope, search: $search) {
        nodes { rank user { name } followupCount followerCount actionCount followupsPerAction } } }`,
      variables,
    );
    expect(influencers.nodes.length).toBeGreaterThan(skipped);
    expect((await visitor.cells('Influencers')).map((cells) => cells.slice(0, 5))).toEqual(
      influencers.nodes
        .slice(skipped)
        .map((node) => [
          `${node.rank}`,
          node.user.name,
          ...[node.followupCount, node.followerCount, node.actionCount].map(whole),
        ]),
    );
  }

  test('has the totals, the distribution and a ranking that pages and searches', async () => {
    const visitor = await site.visit('/');
    const { dataset } = await site.ask(
      '{ dataset { name followupCount influencerCount userCount followCount actionCount eventCount distribution { points { followupCount } } } }',
    );
    expect(await visitor.text('h1')).toBe(dataset.name);
    expect(await visitor.text('.notices')).toBe('Demo data: all made up In memory: nothing is saved');
    expect(await visitor.figures()).toEqual({
      Followups: whole(dataset.followupCount),
      Influencers: whole(dataset.influencerCount),
      Users: whole(dataset.userCount),
      Follows: whole(dataset.followCount),
      Actions: whole(dataset.actionCount),
      Events: whole(dataset.eventCount),
    });
    expect(await visitor.page.locator('.distribution-chart circle').count()).toBe(
      dataset.distribution.points.length,
    );
    await expectRanking(visitor);
    await visitor.click(visitor.page.getByRole('button', { name: 'Next' }));
    await expectRanking(visitor, {}, 12);
    await visitor.fill('Search influencers', name.slice(0, 3));
    await expectRanking(visitor, { search: name.slice(0, 3) });
  });

  test('the scope bar narrows the ranking, and stays on for an influencer and a campaign', async () => {
    const visitor = await site.visit('/');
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
    await visitor.click(visitor.link(name));
    await expectTable(site, visitor, { id, scope });
    await visitor.click(visitor.link('Campaign'));
    const { seeds } = await site.ask('query ($scope: Scope) { seeds(scope: $scope) { followupCount } }', {
      scope,
    });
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
