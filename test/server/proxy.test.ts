import { once } from 'node:events';
import { get } from 'node:http';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { until } from '../support/client';
import { CLUB } from '../support/folders';
import { codeInManual } from '../support/manual';
import { bareLocation, describeWithNginx, manualLocation, startNginx } from '../support/nginx';
import { serveFromMemory } from '../support/proxi';
import { Uploader } from './uploader';

const TOKEN = { PROXI_WRITE_TOKEN: 'secret' };
const headers = { authorization: 'Bearer secret' };
const REMOVAL = 'mutation { removeData(input: { users: ["eve"] }) { userErrors { message } } }';
const REMEDY = /Set PROXI_READ_TOKEN.*PROXI_AUTH_PROXY_HOSTS/;

// Each of these influencers has one followup, so their feed is long and cheap.
const PAIR_COUNT = 1500;
const FEED = `/csv/followers.csv?top=${PAIR_COUNT}`;
const pairs = Array.from({ length: PAIR_COUNT }, (_, at) => [`lead${at}`, `fan${at}`]);
const PAIRS = {
  'follows.csv': [['followee', 'follower'], ...pairs],
  'log.csv': [
    ['user', 'action', 'time'],
    ...pairs.flatMap((pair, at) => pair.map((user, turn) => [user, `a${at}`, 1_700_000_000 + turn])),
  ],
};

const opened = [];
const closedLater = async (starting) => (opened.push(await starting), opened.at(-1));
const serve = (files, environment = {}) => closedLater(serveFromMemory(files, environment));
const proxy = (server, upstream = '') => closedLater(startNginx(server, upstream));
afterEach(async () => {
  for (const each of opened.splice(0).reverse()) await each.close();
});

const hasEve = async (proxi) => (await proxi.store.current()).user.ids.includes('eve');

async function statusOf(url, headers) {
  const [response] = await once(get(url, { headers }), 'response');
  return response.resume().statusCode;
}

/** Makes Proxi fail in the middle of the feed, when it looks up the name of the middle influencer. */
async function failHalfWay(proxi) {
  const { user, ranked } = await proxi.store.current();
  user.names = new Proxy(user.names, {
    get(names, key) {
      if (key === String(ranked[PAIR_COUNT / 2])) throw new Error('The names are broken.');
      return names[key];
    },
  });
}

/** Relays to a server, and closes each connection after 3,000 bytes of the answer, as a dying server would. */
async function startCuttingRelay(url) {
  const relay = createServer((client) => {
    const server = connect(Number(new URL(url).port), '127.0.0.1');
    let room = 3000;
    client.on('error', () => server.destroy()).pipe(server);
    server.on('data', (bytes) => {
      client.write(bytes.subarray(0, room));
      if ((room -= bytes.length) > 0) return;
      client.unpipe(server).end();
      server.destroy();
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return { url: `http://127.0.0.1:${relay.address().port}`, close: () => relay.close() };
}

test('a server with no token refuses the headers of proxies, and still answers a local HTTP/1.0 client', async () => {
  const proxi = await serve(CLUB);
  const signs = ['Forwarded', 'X-Forwarded-For', 'X-Forwarded-Host', 'X-Real-IP', 'CF-Connecting-IP', 'Via'];
  for (const name of signs) {
    const { status, errors } = await proxi.post(REMOVAL, {}, { headers: { [name]: 'visitor' } });
    expect([name, status, errors?.[0].message]).toEqual([name, 403, expect.stringMatching(REMEDY)]);
  }
  expect(await hasEve(proxi)).toBe(true);
  const socket = connect(Number(new URL(proxi.url).port), '127.0.0.1');
  socket.write('GET /csv/seeds.csv HTTP/1.0\r\nHost: localhost\r\n\r\n');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 200 .*ann,Ann/s);
});

test('a client that leaves a compressed feed while rows are being read is not logged as a failure', async () => {
  const proxi = await serve(PAIRS);
  // The store is slow from the second batch on, and gives up when the request is cancelled, as Neo4j does.
  const readCells = proxi.store.cells.bind(proxi.store);
  const signals = [];
  proxi.store.cells = async (snapshot, users, signal) => {
    if (signals.push(signal) > 1) await once(signal, 'abort');
    signal.throwIfAborted();
    return readCells(snapshot, users, signal);
  };
  // A feed of a few batches asks the store for each one, where a longer feed would use an index.
  const url = `${proxi.url}/csv/followers.csv?top=300`;
  const request = get(url, { headers: { 'accept-encoding': 'gzip' } });
  const [response] = await once(request, 'response');
  expect(response.headers['content-encoding']).toBe('gzip');
  await until(() => signals.length > 1);
  request.destroy();
  await until(() => signals[1].aborted);
  await statusOf(`${proxi.url}/healthz`, {});
  await until(() => proxi.logs.at(-1).includes('/healthz'));
  expect(proxi.logs.map((line) => JSON.parse(line))).toMatchObject([{ status: 499 }, { status: 200 }]);
});

describeWithNginx('behind nginx', () => {
  describe.each([
    ['a bare proxy_pass', bareLocation],
    ["the manual's configuration", manualLocation],
  ])('with %s', (_, location) => {
    test('a server with no token refuses reads and changes, and names the remedy', async () => {
      const proxi = await serve(CLUB);
      const nginx = await proxy(location(proxi.url));
      const { status, errors } = await nginx.post(REMOVAL);
      expect([status, errors?.[0].message]).toEqual([403, expect.stringMatching(REMEDY)]);
      for (const path of ['/', '/csv/seeds.csv', '/dataset-upload', '/metrics'])
        expect([path, await statusOf(nginx.url + path, {})]).toEqual([path, 403]);
      expect(await hasEve(proxi)).toBe(true);
    });

    test('a token admits only its holder', async () => {
      const proxi = await serve(CLUB, TOKEN);
      const nginx = await proxy(location(proxi.url));
      expect([(await nginx.post(REMOVAL)).status, await hasEve(proxi)]).toEqual([401, true]);
      expect([(await nginx.post(REMOVAL, {}, { headers })).status, await hasEve(proxi)]).toEqual([
        200,
        false,
      ]);
    });

    describe.each(['gzip', 'identity'])('and the encoding %s', (encoding) => {
      const request = ({ url }) =>
        fetch(url + FEED, { headers: { ...headers, 'accept-encoding': encoding } });
      async function download(server) {
        const response = await request(server);
        if (!response.ok) throw new Error(await response.text());
        return response.text();
      }

      test('a whole feed arrives unchanged', async () => {
        const proxi = await serve(PAIRS, TOKEN);
        const nginx = await proxy(location(proxi.url));
        const response = await request(nginx);
        const whole = await response.text();
        expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
        expect(whole.split('\r\n')).toHaveLength(PAIR_COUNT + 2);
        expect(whole).toBe(await download(proxi));
      });

      test('a feed that fails half way is an error for the client, and is logged', async () => {
        const proxi = await serve(PAIRS, TOKEN);
        await failHalfWay(proxi);
        await expect(download(await proxy(location(proxi.url)))).rejects.toThrow(
          /terminated|fetch failed|INTERNAL/,
        );
        expect(proxi.logs.join()).toContain('The names are broken.');
        expect(proxi.logs.join().includes('feed broken off')).toBe(location === manualLocation);
      });

      test('a feed whose connection to the proxy ends early is an error for the client', async () => {
        const relay = await closedLater(startCuttingRelay((await serve(PAIRS, TOKEN)).url));
        await expect(download(await proxy(location(relay.url)))).rejects.toThrow(/terminated|fetch failed/);
      });
    });
  });

  test('a feed that is too large to hold is refused over HTTP/1.0, and the remedy works', async () => {
    const names = [['id', 'name'], ...pairs.map(([lead]) => [lead, 'long '.repeat(200)])];
    const proxi = await serve({ ...PAIRS, 'users.csv': names }, { ...TOKEN, PROXI_MAX_REQUEST_MB: '1' });
    const request = async (location) =>
      fetch((await proxy(location(proxi.url))).url + FEED, {
        headers: { ...headers, 'accept-encoding': 'identity' },
      });
    const refused = await request(bareLocation);
    expect([refused.status, await refused.text()]).toEqual([
      400,
      expect.stringContaining('proxy_http_version 1.1'),
    ]);
    expect((await (await request(manualLocation)).text()).split('\r\n')).toHaveLength(PAIR_COUNT + 2);
  });

  test('PROXI_AUTH_PROXY_HOSTS leaves the login to the proxy, under the listed names only', async () => {
    const proxi = await serve(CLUB, { PROXI_AUTH_PROXY_HOSTS: 'Proxi.example.com, bi.example.com' });
    const nginx = await proxy(manualLocation(proxi.url));
    const asHost = (host) => statusOf(`${nginx.url}/csv/seeds.csv`, { host });
    expect([await asHost('proxi.example.com:8443'), await asHost('other.example.com')]).toEqual([200, 403]);
    expect([(await nginx.post(REMOVAL)).status, await hasEve(proxi)]).toEqual([200, false]);
  });

  test("an upload to two servers needs the manual's sticky sessions, and says so", async () => {
    const servers = [await serve(CLUB, TOKEN), await serve(CLUB, TOKEN)];
    const sticky = codeInManual('proxy.md', 'Several servers').replace(
      /127\.0\.0\.1:400(\d)/g,
      (_, at) => new URL(servers[at].url).host,
    );
    const openUpload = async (upstream) =>
      new Uploader((await proxy(manualLocation('http://proxi'), upstream)).url, headers).open();

    const spread = await openUpload(sticky.replace('ip_hash;', ''));
    expect((await spread.put('log.csv', CLUB['log.csv'])).error).toMatch(/^UNKNOWN_ID: .*sticky sessions/);
    const upload = await openUpload(sticky);
    // This file is larger than nginx allows by default.
    for (const name of ['a.csv', 'b.csv'])
      expect((await upload.put(name, 'x\n'.repeat(1 << 20))).error).toBeUndefined();
  });
});
