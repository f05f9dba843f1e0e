import { simulateShop } from '../../src/generate/shop/shop';
import { formatAmount, roundEstimate } from '../../src/model/estimates';
import { filesOfShop } from '../support/shop';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';
import { percent, whole } from './visitor';

const RANGE = '{ estimate low high }';
const money = (figures) => formatAmount(roundEstimate(figures).estimate, 'USD');

describeWithChromium('who is worth it', () => {
  describe('in a shop', () => {
    const shop = simulateShop(0, 0.25);
    const site = useSite({ files: filesOfShop(shop) });
    const withRole = (role: string) =>
      Object.keys(shop.truth.promoters).find((id) => shop.truth.promoters[id].role === role);

    test('the overview leads to an ambassador, their fee and a single sale', async () => {
      const { dataset, influencers } = await site.ask(`{
        dataset { credit { value ${RANGE} } }
        influencers(orderBy: CREDITED_VALUE, first: 1) { nodes {
          user { id name } credit { value ${RANGE} } forecast { credit { value ${RANGE} } }
          followups(first: 1000) { nodes { hops value weight { estimate } } } } }
      }`);
      const [{ user, credit, forecast, followups }] = influencers.nodes;
      expect(shop.truth.promoters[user.id].role).toBe('ambassador');
      const visitor = await site.visit('/');
      expect(await visitor.text('.callout-headline')).toContain(
        `% of all sales: ${money(dataset.credit.value).replace('USD', 'of')} `,
      );
      expect((await visitor.cells('Influencers', 'th a'))[0]).toEqual([user.name]);
      expect(await visitor.seriousViolations()).toEqual([]);

      await visitor.click(visitor.link(user.name));
      const fee = money(forecast.credit.value);
      expect(await visitor.text('.callout-headline')).toBe(`Worth a trial, for less than ${fee} a post.`);
      expect(await visitor.texts(visitor.page.locator('.worth-value strong'))).toEqual([
        money(credit.value),
        expect.stringMatching(/ sales$/),
        fee,
      ]);

      await visitor.click(visitor.link('See each sale'));
      const sales = followups.nodes.filter(({ hops }) => hops === 1).slice(0, 12);
      expect((await visitor.cells('Followups')).map((cells) => cells.slice(-2))).toEqual(
        sales.map(({ value, weight: { estimate } }) => [
          formatAmount(value, 'USD'),
          Number.isInteger(estimate) ? `${100 * estimate}%` : percent(estimate),
        ]),
      );
      expect(await visitor.seriousViolations()).toEqual([]);
      await visitor.click(visitor.rowsOf('Followups').getByRole('link').first());
      expect(await visitor.text('.chain + p')).toContain(
        `It was worth ${formatAmount(sales[0].value, 'USD')}.`,
      );
    });

    test.each([
      ['follower', 'user'],
      ['action', 'action'],
    ])('a %s shows who reached it', async (kind, field) => {
      const id = withRole('ambassador');
      const { influencer } = await site.ask(
        `{ influencer(id: "${id}") { followups(first: 1) { nodes { ${kind} { id } } } } }`,
      );
      const opened = influencer.followups.nodes[0][kind].id;
      const { subject } = await site.ask(`{ subject: ${field}(id: "${opened}") { upstream {
        influencers(orderBy: CREDITED_VALUE, first: 12) { nodes { influencer { user { name } } followupCount } } } } }`);
      const visitor = await site.visit(`/?influencer=${id}&${kind}=${opened}`);
      expect(await visitor.cells('Reached by', 'th, td:last-child')).toEqual(
        subject.upstream.influencers.nodes.map((node) => [
          node.influencer.user.name,
          whole(node.followupCount),
        ]),
      );
    });

    test.each([
      ['leaker', /^Do not pay on these numbers: code may have leaked/],
      ['early bird', /case for hiring them/],
    ])('the %s gets no forecast and no fee', async (role, headline) => {
      const visitor = await site.visit(`/?influencer=${withRole(role)}`);
      expect(await visitor.text('.callout-headline')).toMatch(headline);
      expect(await visitor.text('.callout')).toContain('no forecast for one more post, and no fee to advise');
    });

    test('a report has every sentence and figure of the screen', async () => {
      const visitor = await site.visit(`/?influencer=${withRole('ambassador')}`);
      const read = () =>
        visitor.texts(
          visitor.page
            .locator('main')
            .locator(
              'h2, h3, .worth dt, .figures dt, .worth-value, .callout p, .chip, .coverage p, .sentences p, .breakdown li',
            ),
        );
      const onScreen = await read();
      expect(onScreen).toEqual(
        expect.arrayContaining(['Compared with the network', expect.stringMatching(/^Proved/)]),
      );
      await visitor.open(await visitor.saveReport());
      expect((await read()).sort()).toEqual(onScreen.sort());
    });
  });

  describe('where the same three accounts repost everything', () => {
    const posts = Array.from({ length: 12 }, (_, post) =>
      ['star', 'a', 'b', 'c'].map((user, at) => [
        user,
        `p${post}`,
        1_700_000_000 + 86_400 * post + at,
        at ? 'star' : '',
      ]),
    );
    const site = useSite({ files: { 'log.csv': [['user', 'action', 'time', 'via'], ...posts.flat()] } });

    test('the caution stands in the first sentences and beside the verdict, and changes the conclusion', async () => {
      const visitor = await site.visit('/');
      expect(await visitor.text('.callout')).toContain('Do not trust the numbers of User star.');
      expect((await visitor.cells('Influencers', 'td'))[0][0]).toBe('Recorded Always the same crowd');
      await visitor.click(visitor.link('User star'));
      expect(await visitor.text('.callout-headline')).toBe(
        'Do not pay on these numbers: always the same crowd.',
      );
      expect(await visitor.texts(visitor.page.locator('.worth-value'))).toEqual([
        '36 followups',
        'No forecast',
        'No figure',
      ]);
    });
  });
});
