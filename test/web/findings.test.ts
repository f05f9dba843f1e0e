import { leadAndBird } from '../support/timing';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const MONTH = 30 * 86_400;

function byMonth() {
  const files = leadAndBird({ step: MONTH });
  const log = files['log.csv'].map(([user, action, time], at) => [
    user,
    action,
    at ? time - (time % MONTH) : time,
  ]);
  return { ...files, 'log.csv': log };
}

describeWithChromium('the findings', () => {
  describe('on a leader, an early bird and someone who has left', () => {
    const site = useSite({ files: leadAndBird() });

    test('the overview counts those beyond chance, also when there is none, and leads to them', async () => {
      const visitor = await site.visit('/');
      expect(await visitor.text('main')).toContain('Of 3 influencers, 1 is beyond chance.');
      expect(await visitor.text('.callout')).toMatch(
        /^Influencers brought about [\d.]+% of all events: 20 of 162\. .* User lead brought the most\. More people came after User bird /,
      );
      await visitor.click(visitor.link('List only those with evidence'));
      expect(await visitor.cells('Influencers', 'th a')).toEqual([['User lead']]);
      await visitor.open('/?feature=action.kind=song');
      expect(await visitor.text('.callout-headline')).toBe(
        'Nothing in this scope shows that any influencer brought anyone.',
      );
      expect(await visitor.text('main')).toContain('Of 1 influencer in this scope, none is beyond chance.');
      expect(await visitor.page.getByLabel('Order by').inputValue()).toBe('FOLLOWUPS');
    });

    test.each([
      [
        'lead',
        'Worth a trial.',
        'Their followers repeated their actions 20 times within a week, where chance gives 10, and that difference is beyond chance.',
        'What sets them apart is that 100% of their followups are on actions with kind film, against 28.2% in the whole network.',
      ],
      [
        'gone',
        'Do not pay on these numbers: always the same crowd.',
        expect.stringMatching(/^Most of their response comes from the same accounts/),
        'They last acted on 27 Nov 2022, 1.6 years before the data ends.',
        'Nothing shows that they brought anyone, though the data cannot rule out up to 11 followups. So there is no forecast for one more post, and no fee to advise.',
        'Their timing cannot be tested: too few followers, or too few others to compare them with, did the same things within a week of them.',
        'What sets them apart is that 100% of their followups are from followers with city Lima, against 22.5% in the whole network.',
      ],
    ])('%s opens with the finding, on the first screen of a phone', async (id, ...sentences) => {
      const visitor = await site.visit(`/?influencer=${id}`, {
        viewport: { width: 360, height: 740 },
      });
      expect(await visitor.texts(visitor.page.locator('.callout p'))).toEqual(sentences);
      const box = await visitor.page.locator('.callout-headline').boundingBox();
      expect(box!.y + box!.height).toBeLessThan(740);
    });

    test('someone whose followups are like everyone’s is told so', async () => {
      const visitor = await site.visit('/?influencer=bird&feature=action.kind=song');
      expect(await visitor.text('.callout')).toContain(
        'Nothing sets them apart: their followups look like the whole audience’s.',
      );
    });

    test('a lift on a handful of followups is no finding', async () => {
      const visitor = await site.visit('/?influencer=lead&l=1&until=2024-03-01');
      expect(await visitor.figures()).toMatchObject({ Followups: '6' });
      expect(await visitor.text('.callout')).toContain(
        'There are too few followups to say what sets them apart.',
      );
      expect(await visitor.text('main')).not.toContain('×');
    });

    test('the timeline has a bar for each period', async () => {
      const visitor = await site.visit('/?influencer=lead');
      const { timeline } = (
        await site.ask('{ influencer(id: "lead") { timeline(interval: WEEK) { followupCount } } }')
      ).influencer;
      const titles = await visitor.panel('Followups over time').locator('rect title').allTextContents();
      expect(titles.map((title) => parseInt(title))).toEqual(
        timeline.map(({ followupCount }) => followupCount),
      );
    });

    test('a new campaign starts from active people, until that is taken away', async () => {
      const visitor = await site.visit('/');
      await visitor.click(visitor.link('Whom do I pay?'));
      expect((await visitor.cells('Seeds', 'th')).flat()).toEqual(['User bird', 'User lead']);
      await visitor.click(visitor.page.getByRole('button', { name: 'Remove active since 9 Jul 2023' }));
      expect((await visitor.cells('Seeds', 'th')).flat()).toEqual(['User bird', 'User lead', 'User gone']);
      expect(await visitor.text('.callout')).toContain(
        '1 of them is beyond chance. 1 of them did nothing in the data’s last year.',
      );
      await visitor.open('/?view=campaign&keep=bird');
      await visitor.click(visitor.link(/^Pick among the 1 /));
      expect((await visitor.cells('Seeds', 'th')).flat()).toEqual(['User lead']);
    });

    test('the earlier pick goes by who was active then, and not by who stayed', async () => {
      const visitor = await site.visit('/?view=campaign&activeSince=2023-07-09&split=2023-06-01');
      expect(await visitor.text('.backtest-sentence')).toBe(
        'There is too little to tell: those who could be picked before 1 Jun 2023 had 11 followups by then.',
      );
    });
  });

  describe('on one repost', () => {
    const site = useSite({
      files: { 'log.csv': 'user,action,time,via\na,x,2024-01-01,\nb,x,2024-01-02,a\n' },
    });

    test('a recorded source is no case for hiring yet', async () => {
      const visitor = await site.visit('/?influencer=a');
      expect(await visitor.text('.callout')).toMatch(
        /^Too few followups to make a case for hiring them\. .* No forecast No post of theirs here is old enough .* They are on record /,
      );
    });
  });

  describe('on times by the month', () => {
    const site = useSite({ files: byMonth() });

    test('the page offers a window that would do, and keeps it from view to view', async () => {
      const visitor = await site.visit('/');
      expect(await visitor.text('.callout')).toContain(
        'steps of about 30 days, too coarse for a test over a week.',
      );
      await visitor.click(visitor.link('Test over 5 weeks'));
      await visitor.click(visitor.link('User lead'));
      expect(await visitor.text('.callout')).toMatch(/^Worth a trial\. .* within 5 weeks, /);
      await visitor.click(visitor.page.getByRole('button', { name: 'Remove test window 5 weeks' }));
      expect(await visitor.text('.callout-headline')).toMatch(/^Too little data/);
    });
  });
});
