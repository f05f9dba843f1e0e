import { expectTable } from './expect-table';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import { percent, whole } from './visitor';

describeWithChromium('drilling down', () => {
  const site = useSite();
  let id: string;
  let name: string;
  beforeAll(async () => {
    ({ id, name } = (
      await site.ask('{ influencers(first: 1) { nodes { user { id name } } } }')
    ).influencers.nodes[0].user);
  });

  test('clicks lead from the overview to a chain; a reload keeps it, and breadcrumbs lead back', async () => {
    const visitor = await site.visit('/?orderBy=followups');
    const { page } = visitor;
    await visitor.click(visitor.link(name));
    const [row] = (await expectTable(site, visitor, { id })).rows;
    const features = row.features.map((feature) => feature.id);
    const [sentence] = await visitor.texts(page.locator('.sentences p'));
    for (const words of [
      `${whole(row.followupCount)} followups were`,
      percent(row.share),
      ...row.features.map(({ value }) => value),
    ]) {
      expect(sentence).toContain(words);
    }

    await visitor.click(visitor.rowsOf('Explanations').locator('.position', { hasText: '1' }));
    const { having: set } = (
      await site.ask(
        `query ($id: ID!, $features: [ID!]!) { influencer(id: $id) { having(features: $features) {
          actions(first: 12) { nodes { action { name } followupCount } }
          followers(first: 12) { totalCount nodes { user { name } followupCount
            followups(first: 12) { nodes { action { name } time hops path { user { name } time } } } } }
        } } }`,
        { id, features },
      )
    ).influencer;
    expect(await visitor.figures()).toMatchObject({
      Followups: whole(row.followupCount),
      Followers: whole(set.followers.totalCount),
      Actions: whole(row.actionCount),
    });
    const tally = (nodes) =>
      nodes.map((node) => [
        (node.user ?? node.action).name,
        whole(node.followupCount),
        percent(node.followupCount / row.followupCount),
      ]);
    expect(await visitor.cells('Followups by follower')).toEqual(tally(set.followers.nodes));
    expect(await visitor.cells('Followups by action')).toEqual(tally(set.actions.nodes));

    const longest = ({ followups }) => followups.nodes.toSorted((a, b) => b.hops - a.hops)[0];
    const [follower] = set.followers.nodes.toSorted((a, b) => longest(b).hops - longest(a).hops);
    await visitor.click(visitor.link(follower.user.name));
    expect(
      (await visitor.cells('Followups')).map(([action, when, , chain]) => [action, when.slice(-5), chain]),
    ).toEqual(
      follower.followups.nodes.map(({ action, time, hops }) => [
        action.name,
        time.slice(11, 16),
        hops === 1 ? 'Direct' : `${hops} hops`,
      ]),
    );

    const { action, path } = longest(follower);
    await visitor.click(visitor.link(action.name));
    const expectChain = async () => {
      expect(await visitor.texts(page.locator('.chain a'))).toEqual(path.map((step) => step.user.name));
      const times = await visitor.texts(page.locator('.chain time'));
      expect(times.map((time) => Date.parse(`${time} UTC`))).toEqual(
        path.map((step) => Date.parse(step.time)),
      );
    };
    await expectChain();
    await page.reload();
    await visitor.settle();
    await expectChain();

    const rowTitle = row.features.map(({ value }) => value).join(' · ');
    expect(await visitor.texts(page.locator('.breadcrumbs li'))).toEqual([
      'Who is worth it?',
      name,
      rowTitle,
      follower.user.name,
      action.name,
    ]);
    for (const title of [follower.user.name, rowTitle, name]) {
      await visitor.click(page.locator('.breadcrumbs a').last());
      expect(await visitor.text('h1')).toBe(title);
    }
    await expectTable(site, visitor, { id });
    await page.goBack();
    await visitor.settle();
    expect(await page.title()).toContain(row.features[0].value);
  });

  test('an action lists its followers, and a link to an indirect followup shows every step', async () => {
    const { nodes } = (
      await site.ask(
        `{ influencer(id: "${id}") { followups(first: 1000) { nodes { action { id } follower { id } hops path { user { name } } } } } }`,
      )
    ).influencer.followups;
    const [{ action, follower, hops, path }] = nodes.toSorted((a, b) => b.hops - a.hops);
    expect(hops).toBeGreaterThan(1);
    const visitor = await site.visit(`/?influencer=${id}&action=${action.id}&follower=${follower.id}`);
    expect(await visitor.texts(visitor.page.locator('.chain a'))).toEqual(path.map((step) => step.user.name));

    await visitor.click(visitor.page.locator('.breadcrumbs a').last());
    const { followups } = (
      await site.ask(
        `{ influencer(id: "${id}") { followups(action: "${action.id}", first: 12) { nodes { follower { name } } } } }`,
      )
    ).influencer;
    expect((await visitor.cells('Followups', 'th')).flat()).toEqual(
      followups.nodes.map((node) => node.follower.name),
    );
  });

  test('the controls change the table, and its address and its CSV keep them', async () => {
    const visitor = await site.visit(`/?influencer=${id}`);
    await visitor.click(visitor.page.getByRole('button', { name: 'Adjust' }));
    await visitor.fill('Rows (k)', '4');
    await visitor.fill('Features per row (l)', '2');
    await visitor.choose('Algorithm', 'Most popular (baseline)');
    await visitor.page.getByLabel('Attributes').click();
    await visitor.click(visitor.page.getByRole('checkbox', { name: 'gender' }));
    const { dataset } = await site.ask('{ dataset { attributes { id } } }');
    const attributes = dataset.attributes
      .map((attribute) => attribute.id)
      .filter((id) => id !== 'user.gender');
    const settings = { k: 4, l: 2, algorithm: 'MOST_POPULAR', attributes };
    await expectTable(site, visitor, { id, ...settings });

    await visitor.open(visitor.page.url());
    const { rows } = await expectTable(site, visitor, { id, ...settings });
    const csv = await visitor.download(visitor.link('Download CSV'));
    expect(csv.map((row) => [+row.followerCount, +row.followupCount, row.lift ? +row.lift : null])).toEqual(
      rows.map((row) => [row.followerCount, row.followupCount, row.lift]),
    );
  });

  test('a cell that spans rows opens the features that they share', async () => {
    const visitor = await site.visit(`/?influencer=${id}`);
    const { tree } = (
      await site.ask(
        `{ influencer(id: "${id}") { explanations(algorithm: BEST) { tree { depth rowSpan feature { id } } } } }`,
      )
    ).influencer.explanations;
    expect(tree.slice(0, 2).map(({ depth, rowSpan }) => [depth, rowSpan > 1])).toEqual([
      [0, true],
      [1, true],
    ]);
    await visitor.click(visitor.page.locator('.tree-cell').nth(1));
    expect(new URL(visitor.page.url()).searchParams.getAll('row1')).toEqual(
      tree
        .slice(0, 2)
        .map(({ feature }) => feature.id)
        .sort(),
    );
  });

  test('rows of different lengths make a table too', async () => {
    const visitor = await site.visit(`/?influencer=${id}&algorithm=DISTINCTIVE`);
    const { rows } = await expectTable(site, visitor, { id, algorithm: 'DISTINCTIVE' });
    expect(new Set(rows.map((row) => row.features.length)).size).toBeGreaterThan(1);
    const lefts = await visitor.page
      .locator('tbody .tree-followups')
      .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().left));
    expect(new Set(lefts).size).toBe(1);
  });

  test.each([1280, 360])('rows of ten features keep their links in view at %i pixels', async (width) => {
    const visitor = await site.visit(`/?influencer=${id}&l=10&algorithm=GREEDY`, {
      viewport: { width, height: 800 },
    });
    const link = await visitor.page.locator('.tree-followups a').first().boundingBox();
    const frame = await visitor.page.getByRole('group', { name: 'Explanations' }).boundingBox();
    expect(link!.x + link!.width).toBeLessThanOrEqual(frame!.x + frame!.width);
  });

  test('a number out of range stays, and is told what is allowed', async () => {
    const visitor = await site.visit(`/?influencer=${id}`);
    await visitor.click(visitor.page.getByRole('button', { name: 'Adjust' }));
    const field = visitor.page.getByLabel('Rows (k)');
    await field.selectText();
    await field.pressSequentially('51');
    await field.blur();
    expect(await field.inputValue()).toBe('51');
    expect(await visitor.text('[role="alert"]')).toBe(
      'Enter a whole number from 1 to 50. Until then, it stays at 6.',
    );
    await visitor.fill('Rows (k)', '2');
    expect(await visitor.page.getByRole('alert').count()).toBe(0);
    expect(await visitor.rowsOf('Explanations').count()).toBe(2);
  });

  test('breakdowns can be ordered by what is distinctive', async () => {
    const visitor = await site.visit(`/?influencer=${id}`);
    await visitor.choose('Order values by', 'Most distinctive');
    const { nodes } = (
      await site.ask(
        `{ influencer(id: "${id}") { breakdown(attribute: "action.actor", first: 5, orderBy: DISTINCTIVE) { nodes { feature { value } } } } }`,
      )
    ).influencer.breakdown;
    await visitor.open(visitor.page.url());
    expect(
      await visitor.texts(
        visitor.page.getByRole('group', { name: 'Action actor' }).locator('.breakdown-value'),
      ),
    ).toEqual(nodes.map(({ feature }) => feature.value));
  });

  test('the largest table fits the limits, and a row that was drawn twice is shown twice', async () => {
    await expectTable(site, await site.visit(`/?influencer=${id}&k=50&l=10&algorithm=RANDOM`), {
      id,
      k: 50,
      l: 10,
      algorithm: 'RANDOM',
    });
    const visitor = await site.visit(`/?influencer=${id}&l=1&algorithm=RANDOM&attribute=user.gender`);
    const { rows } = await expectTable(site, visitor, {
      id,
      l: 1,
      algorithm: 'RANDOM',
      attributes: ['user.gender'],
    });
    expect(rows).toHaveLength(6);
  });

  test('a breakdown compares with the network, and its bars open as rows that can be explained further', async () => {
    const visitor = await site.visit(`/?influencer=${id}`);
    const { nodes } = (
      await site.ask(
        `{ influencer(id: "${id}") { breakdown(attribute: "user.gender") { nodes { feature { id value } share networkShare followupCount } } } }`,
      )
    ).influencer.breakdown;
    const bars = visitor.page.getByRole('group', { name: 'Follower gender' }).getByRole('link');
    expect(await visitor.texts(bars)).toEqual(
      nodes.map(
        (node) => `${node.feature.value} ${percent(node.share)} network ${percent(node.networkShare)}`,
      ),
    );

    await visitor.click(bars.first());
    const followers = await visitor.download(visitor.link('Download CSV'));
    expect(followers.slice(0, 12).map((row) => [row.followerName, row.followupCount])).toEqual(
      (await visitor.cells('Followups by follower')).map((cells) => cells.slice(0, 2)),
    );
    expect(await visitor.download(visitor.link('Download followups'))).toHaveLength(nodes[0].followupCount);

    await visitor.click(visitor.link('Explain further'));
    await expectTable(site, visitor, { id, features: [nodes[0].feature.id], l: 2 });
    expect(await visitor.link('Download CSV').count()).toBe(0);
  });

  test('a table does not wait for its lifts and bound, and leaving it aborts them', async () => {
    const visitor = await site.newVisitor();
    const { page } = visitor;
    const isSlow = (request) => /upperBound|networkCoverage/.test(request.postData() ?? '');
    await page.route('**/graphql', (route) => isSlow(route.request()) || route.continue());
    await Promise.all([page.waitForRequest(isSlow), page.goto(`/?influencer=${id}`)]);
    expect(await visitor.rowsOf('Explanations').count()).toBe(6);
    const [aborted] = await Promise.all([
      page.waitForEvent('requestfailed', isSlow),
      visitor.click(visitor.link('Who is worth it?')),
    ]);
    expect(aborted.failure()?.errorText).toBe('net::ERR_ABORTED');
  });
});
