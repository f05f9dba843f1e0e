import { CLUB } from '../support/folders';
import { describeWithNginx, manualLocation, startNginx } from '../support/nginx';
import { freePort } from '../support/postgres-cluster';
import { serveFromMemory } from '../support/proxi';
import { describeWithChromium, launchChromium } from './needs-chromium';
import { Visitor } from './visitor';

describeWithChromium('the page', () =>
  describeWithNginx('behind nginx', () => {
    let browser, proxi, nginx;
    beforeAll(async () => {
      proxi = await serveFromMemory(CLUB, { PROXI_AUTH_PROXY_HOSTS: 'localhost' });
      browser = await launchChromium();
    });
    afterEach(() => nginx.close());
    afterAll(() => Promise.all([browser.close(), proxi.close()]));

    /** Opens the page through the manual's configuration, with one more `location` block that breaks a route. */
    async function visit(brokenLocation, address = '/') {
      nginx = await startNginx(manualLocation(proxi.url) + brokenLocation);
      const visitor = new Visitor(await browser.newPage());
      await visitor.open(nginx.url + address);
      return visitor;
    }
    const tooSmall = (route) => `location ${route} { proxy_pass ${proxi.url}; client_max_body_size 10; }`;
    const dead = async (route) => `location ${route} { proxy_pass http://127.0.0.1:${await freePort()}; }`;
    const alertOf = (visitor) => visitor.text('[role="alert"] >> nth=0');

    test('says that the proxy refused a query as too large', async () => {
      expect(await alertOf(await visit(tooSmall('/graphql')))).toContain(
        'A proxy in front of Proxi refused the request as too large (HTTP 413).',
      );
    });

    test('says that the proxy could not reach Proxi', async () => {
      expect(await alertOf(await visit(await dead('/graphql')))).toContain(
        'A proxy in front of Proxi could not reach it (HTTP 502).',
      );
    });

    test("downloads a feed, and does not save a proxy's login page in its place", async () => {
      const visitor = await visit(
        'location /csv/followers.csv { default_type text/html; return 200 "Log in"; }',
      );
      expect((await visitor.download(visitor.link('Download CSV')))[0].influencerId).toBe('ann');
      await nginx.close();
      const refused = await visit('location /csv/ { default_type text/html; return 200 "Log in"; }');
      await refused.link('Download CSV').click();
      expect(await alertOf(refused)).toContain(
        'Something in front of Proxi answered in its place (HTTP 200).',
      );
    });

    test('says that the proxy refused a file as too large', async () => {
      const visitor = await visit(tooSmall('/dataset-upload/file'));
      await visitor.click(visitor.link('Your data'));
      const file = { name: 'log.csv', mimeType: '', buffer: Buffer.from(CLUB['log.csv']) };
      await visitor.page.getByLabel('Choose files').setInputFiles(file);
      expect(await alertOf(visitor)).toContain('refused the request as too large (HTTP 413).');
    });
  }),
);
