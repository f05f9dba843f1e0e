import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import { day, percent, verdictName, type Visitor, whole } from './visitor';

describeWithChromium('a campaign', () => {
  const site = useSite();

  async function expectSeeds(visitor: Visitor, variables = {}) {
    const { seeds } = await site.ask(
      `query ($count: Int! = 5, $keep: [ID!], $exclude: [ID!]) { seeds(count: $count, keep: $keep, exclude: $exclude) {
        followupCount members { nodes { influencer { user { id name lastActive } chanceTest { verdict } followupCount } newFollowupCount onlyFollowupCount } } } }`,
      variables,
    );
    expect((await visitor.figures())['Followups together']).toBe(whole(seeds.followupCount));
    expect(await visitor.cells('Seeds')).toEqual(
      seeds.members.nodes.map(({ influencer, newFollowupCount, onlyFollowupCount }, at) => [
        `${at + 1}`,
        influencer.user.name,
        verdictName(influencer.chanceTest.verdict),
        day(influencer.user.lastActive),
        ...[influencer.followupCount, newFollowupCount, onlyFollowupCount].map(whole),
        'Swap',
      ]),
    );
    return {
      total: seeds.followupCount,
      users: seeds.members.nodes.map(({ influencer }) => influencer.user),
    };
  }

  test('shows what each seed adds and costs, and keeps whoever is asked for', async () => {
    const visitor = await site.visit('/?view=campaign');
    await expectSeeds(visitor);
    await visitor.click(visitor.page.getByRole('button', { name: 'Choose by hand' }));
    await visitor.fill('How many seeds', '3');
    const { user } = (await site.ask('{ influencers(first: 20) { nodes { user { id name } } } }')).influencers
      .nodes[19];
    await visitor.fill('Always include', user.name);
    await visitor.click(visitor.page.getByRole('listbox').getByRole('option').first());
    const { users } = await expectSeeds(visitor, { count: 3, keep: [user.id] });
    const csv = await visitor.download(visitor.link('Download CSV'));
    expect(csv.map((row) => row.influencerId)).toEqual(users.map(({ id }) => id));
    await visitor.click(visitor.page.getByRole('button', { name: `Remove kept ${user.name}` }));
    await expectSeeds(visitor, { count: 3 });
  });

  test('swaps one seed for an alternative, pins nobody else, and gives the change that it foretold', async () => {
    const visitor = await site.visit('/?view=campaign');
    const before = await expectSeeds(visitor);
    const ids = before.users.map(({ id }) => id);
    const leaving = before.users[1];
    await visitor.click(visitor.link(`Swap ${leaving.name}`));

    const { influencer, seeds } = await site.ask(
      `query ($id: ID!, $keep: [ID!]) {
        influencer(id: $id) { explanations(algorithm: BEST) { alternatives(first: 20) { nodes { influencer { user { id name } } similarity } } } }
        seeds(keep: $keep, exclude: [$id]) { members { nodes { influencer { user { id name } } } } }
      }`,
      { id: leaving.id, keep: ids.toSpliced(1, 1) },
    );
    const strongest = seeds.members.nodes.at(-1).influencer.user;
    const alike = influencer.explanations.alternatives.nodes.find(
      ({ influencer }) => ![...ids, strongest.id].includes(influencer.user.id),
    );
    const coming = alike.influencer.user;
    const [first, second] = await visitor.cells('Alternatives');
    expect(first[0]).toContain(`${strongest.name} · adds the most`);

    await visitor.click(visitor.link(`Choose ${coming.name}`));
    await visitor.open(visitor.page.url());
    const swapped = { keep: [coming.id], exclude: [leaving.id] };
    const after = await expectSeeds(visitor, swapped);
    const change = (after.total - before.total)
      .toLocaleString('en-US', { signDisplay: 'exceptZero' })
      .replace('-', '−');
    expect(second.toSpliced(1, 2)).toEqual([
      expect.stringContaining(coming.name),
      percent(alike.similarity),
      whole(after.total),
      change,
      'Choose',
    ]);
    expect(await visitor.texts(visitor.panel('Seeds').locator('.chip'))).toEqual([
      `kept ${coming.name} ×`,
      `left out ${leaving.name} ×`,
    ]);

    for (const wayBack of ['Whom do I pay?', 'Back to the campaign']) {
      await visitor.click(visitor.link(coming.name));
      await visitor.click(visitor.link(wayBack));
      await expectSeeds(visitor, swapped);
    }
  });

  test('an alternative who is taken on their own page replaces the seed that was being swapped', async () => {
    const visitor = await site.visit('/?view=campaign');
    const [leaving] = (await expectSeeds(visitor)).users;
    await visitor.click(visitor.link(`Swap ${leaving.name}`));
    await visitor.click(visitor.rowsOf('Alternatives').getByRole('link').first());
    const coming = new URL(visitor.page.url()).searchParams.get('influencer');
    await visitor.click(visitor.link(`Swap in for ${leaving.name}`));
    await expectSeeds(visitor, { keep: [coming], exclude: [leaving.id] });
  });

  test('a seed’s page leads back to the campaign, unchanged', async () => {
    const visitor = await site.visit('/?view=campaign&count=3');
    const address = visitor.page.url();
    await visitor.click(visitor.rowsOf('Seeds').getByRole('link').first());
    await visitor.click(visitor.link('Back to the campaign'));
    expect(visitor.page.url()).toBe(address);
  });

  test('sets seeds picked on the earlier period beside the ranking and hindsight, among like people and whatever was chosen by hand', async () => {
    const visitor = await site.visit(
      '/?view=campaign&count=3&split=2024-01-01&keep=u7&exclude=u146&candidateFeature=user.gender=male',
    );
    const where = 'where: { features: ["user.gender=male"] }';
    const members = 'followupCount members { nodes { influencer { id } } }';
    const { seeds, influencers, hindsight } = await site.ask(`{
      seeds(count: 3, ${where}, scope: { until: "2024-01-01" }) { ${members} }
      influencers(first: 3, ${where}, scope: { until: "2024-01-01" }) { nodes { id } }
      hindsight: seeds(count: 3, ${where}, scope: { from: "2024-01-01" }) { ${members} }
    }`);
    const afterwards = async (people) =>
      (
        await site.ask(
          'query ($ids: [ID!]) { group(ids: $ids, scope: { from: "2024-01-01" }) { followupCount } }',
          { ids: people.map(({ id }) => id) },
        )
      ).group.followupCount;
    const brought = await afterwards(seeds.members.nodes.map(({ influencer }) => influencer));
    expect((await visitor.cells('Followups afterwards', 'td')).flat()).toEqual(
      [brought, await afterwards(influencers.nodes), hindsight.followupCount].map(whole),
    );
    expect(await visitor.text('.backtest-sentence')).toMatch(
      /^The choice held: seeds picked before 1 Jan 2024 had /,
    );
  });

  test('checks a table on a later period', async () => {
    const visitor = await site.visit('/?view=campaign');
    const { users } = await expectSeeds(visitor);
    const expectPeriods = async (ids: string[], split: string) => {
      const { group } = await site.ask(
        `query ($ids: [ID!], $split: DateTime) { group(ids: $ids, scope: { until: $split }) {
          explanations(algorithm: BEST) { coverage rows { share } appliedTo(scope: { from: $split }) { coverage rows { share } } } } }`,
        { ids, split },
      );
      const { coverage, rows, appliedTo } = group.explanations;
      expect(await visitor.figures()).toMatchObject({
        'Covered earlier': percent(coverage),
        'Covered later': percent(appliedTo.coverage),
      });
      expect(await visitor.cells('Rows in both periods', 'td')).toEqual(
        rows.map((row, at) => [percent(row.share), percent(appliedTo.rows[at].share)]),
      );
    };
    const split = await visitor.page.getByLabel('Later period starts').inputValue();
    await expectPeriods(
      users.map(({ id }) => id),
      split,
    );
    await visitor.choose('Followups of', users[4].name);
    expect(await visitor.page.getByLabel('Later period starts').inputValue()).toBe(split);
    await expectPeriods([users[4].id], split);
    await visitor.choose('Followups of', users[0].name);
    await visitor.fill('Later period starts', '2024-01-01');
    await expectPeriods([users[0].id], '2024-01-01');

    for (const outside of ['1990-01-01', '2090-01-01']) {
      await visitor.fill('Later period starts', outside);
      expect(await visitor.text('.state strong')).toBe('This date leaves one period with no followups');
      expect(await visitor.text('.backtest-sentence')).toMatch(/^There is too little to tell: /);
    }
  });
});
