import { stringify } from 'csv-stringify/sync';
import { describeWithChromium } from './needs-chromium';
import { useSite } from './site';

const NAME = '<b>Zoë</b> &amp; "Co" <img src=x>';
const ID = 'a&b=c #1/%2F+';
const TITLE = `<i>${'Long'.repeat(40)}</i>`;
const TAG = '<u>r&b</u> = 100%';
const NO_FOLLOWUPS = {
  'log.csv': 'user,action,time\na,x,2024-01-01\n',
  'follows.csv': 'follower,followee\nb,a\n',
};

describeWithChromium('the page', () => {
  describe('on names full of HTML', () => {
    const site = useSite({
      files: {
        'users.csv': stringify([
          ['id', 'name'],
          [ID, NAME],
        ]),
        'actions.csv': stringify([
          ['id', 'name', 'tag'],
          ['x', TITLE, TAG],
        ]),
        'follows.csv': stringify([
          ['follower', 'followee'],
          ['007', ID],
        ]),
        'log.csv': stringify([
          ['user', 'action', 'time'],
          [ID, 'x', '2024-01-01'],
          ['007', 'x', '2024-01-03T12:00:00.25Z'],
        ]),
      },
    });

    test('shows them as typed, keeps them in its address, and still fits a phone', async () => {
      const visitor = await site.visit('/', { viewport: { width: 360, height: 740 } });
      const { page } = visitor;
      expect(await visitor.text('.notices')).toBe('In memory: nothing is saved');
      await visitor.click(visitor.link(NAME));
      expect(await visitor.text('.state strong')).toBe(
        'No followup here has 3 features left to explain it with',
      );
      await visitor.click(page.getByRole('button', { name: 'Try 1 feature per row' }));
      expect(await visitor.text('.sentences p')).toBe(
        `1 followup was on actions with tag ${TAG}. That is 100% of the followups here.`,
      );

      for (const [title, next] of [
        [NAME, '1 followup'],
        [TAG, 'User 007'],
        ['User 007', TITLE],
        [TITLE, 'Whom do I pay?'],
      ]) {
        await visitor.open(page.url());
        expect(await visitor.text('h1')).toBe(title);
        expect(await page.locator('main').locator('b, i, u, img').count()).toBe(0);
        expect(await visitor.overflow()).toBe(0);
        if (title === TITLE) {
          expect(await visitor.text('.chain')).toBe(
            `${NAME} influencer 1 Jan 2024 3 days later User 007 follower 3 Jan 2024, 12:00:00.250`,
          );
        }
        await visitor.click(visitor.link(next));
      }
      await visitor.click(visitor.link(`Swap ${NAME}`));
      expect(await visitor.text('.swap .state strong')).toBe('Nobody can take this place');
    });

    test.each([`?${new URLSearchParams({ influencer: ID })}`, '?view=campaign'])(
      'keeps them text in the report of %s',
      async (address) => {
        const visitor = await site.visit(
          `/${address}&${new URLSearchParams({ feature: `action.tag=${TAG}` })}`,
        );
        await visitor.open(await visitor.saveReport());
        expect(await visitor.text('main')).toContain(NAME);
        expect(await visitor.text('main > header')).toContain(`Only followups on actions with tag ${TAG}.`);
        expect(await visitor.page.locator('b, i, u, img').count()).toBe(0);
      },
    );

    test.each([
      ['?influencer=nobody', 'There is no user with the id “nobody”', 'Start again from the overview'],
      [
        '?influencer=007&k=many',
        'In this address, “k” must be a whole number from 1 to 50, not “many”.',
        'Start again from the overview',
      ],
      [
        '?feature=user.planet=Mars',
        'There is no feature "user.planet=Mars".',
        'Start again from the overview',
      ],
      [
        '?from=2025-01-01&until=2024-01-01',
        '“From” must not be later than “Before”.',
        'Start again from the overview',
      ],
      ['?from=2030-01-01', 'No followups in this scope', 'Clear the scope'],
    ])('says what is wrong with %s, and offers a way on', async (address, message, wayOn) => {
      const visitor = await site.visit(`/${address}`);
      expect(await visitor.text('.state strong >> nth=0')).toBe(message);
      await visitor.click(visitor.link(wayOn));
      expect(await visitor.rowsOf('Influencers').count()).toBe(1);
    });

    test('says when the server is out of reach, and recovers', async () => {
      const visitor = await site.visit('/');
      await visitor.page.context().setOffline(true);
      await visitor.click(visitor.link(NAME));
      expect(await visitor.text('[role="alert"]')).toBe(
        'The server did not answer. Check that Proxi is still running and that you are online. Try again',
      );
      visitor.expectErrors(/ERR_INTERNET_DISCONNECTED/);
      await visitor.page.context().setOffline(false);
      await visitor.click(visitor.page.getByRole('button', { name: 'Try again' }));
      expect(await visitor.text('h1')).toBe(NAME);
    });
  });

  describe('on a dataset with no followups', () => {
    const site = useSite({ files: NO_FOLLOWUPS });

    test.each([
      ['/', ['No followups', 'Nothing to draw yet']],
      ['/?influencer=a', ['No followups']],
      ['/?influencer=a&follower=b', ['No followups']],
      ['/?influencer=a&follower=b&action=x', ['No followups']],
      ['/?view=campaign', ['No followups']],
    ])('says so at %s', async (address, titles) => {
      const visitor = await site.visit(address);
      expect(await visitor.texts(visitor.page.locator('.state strong'))).toEqual(titles);
    });
  });
});
