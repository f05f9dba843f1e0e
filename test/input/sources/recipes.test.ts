import { parquetOf } from './parquet-files';
import { cook, RECIPES } from './recipe-page';

const lines = (...objects: object[]) => objects.map((object) => JSON.stringify(object)).join('\n');

test('every recipe has a test, here, among the examples or beside those of its database', () => {
  expect([...RECIPES.keys()]).toEqual([
    'A ratings export',
    'A repost export',
    'Twitter API v1.1',
    'Twitter API v2',
    'Mastodon',
    'Bluesky',
    'Google Analytics 4',
    'Google Analytics 4 purchases with revenue',
    "A shop's orders with discount codes",
    'A referral programme',
    'PostgreSQL',
    'An existing Neo4j',
  ]);
});

test('Twitter API v1.1', async () => {
  const tweet = (last: number, user: number, tags: string[], more = {}) => ({
    created_at: `Wed Oct 10 20:0${last}:00 +0000 2018`,
    id: `#105011862119892172${last}#`,
    user: {
      id: user,
      screen_name: `user${user}`,
      verified: user === 11,
      url: null,
      followers_count: user * 10 + last,
    },
    entities: { hashtags: tags.map((text) => ({ text, indices: [0, 5] })) },
    lang: 'en',
    ...more,
  });
  const uncollected = tweet(1, 11, ['jazz', 'live']);
  const text = lines(
    tweet(2, 12, ['jazz'], { retweeted_status: { ...uncollected, user: { ...uncollected.user, url: 'x' } } }),
    { delete: { status: { id: 5 } } },
    tweet(3, 13, [], { retweeted_status: uncollected }),
    tweet(4, 12, []),
  );
  expect(await cook('Twitter API v1.1', { 'tweets.jsonl': text.replace(/"#|#"/g, '') })).toEqual({
    log: [
      '11 1050118621198921721 2018-10-10T20:01:00Z',
      '12 1050118621198921721 2018-10-10T20:02:00Z 11',
      '12 1050118621198921724 2018-10-10T20:04:00Z',
      '13 1050118621198921721 2018-10-10T20:03:00Z 11',
    ],
    follows: [],
    users: {
      11: { name: 'user11', verified: ['true'], audience: ['111'] },
      12: { name: 'user12', verified: ['false'], audience: ['124'] },
      13: { name: 'user13', verified: ['false'], audience: ['133'] },
    },
    actions: {
      '1050118621198921721': { name: null, lang: ['en'], hashtag: ['jazz', 'live'] },
      '1050118621198921724': { name: null, lang: ['en'], hashtag: [] },
    },
    warnings: [],
  });
});

test('Twitter API v2', async () => {
  const tweet = (id: number, author: string, more = {}) => ({
    id: `50${id}`,
    author_id: author,
    created_at: `2021-03-0${id}T10:00:00.000Z`,
    lang: 'en',
    ...more,
  });
  const original = tweet(1, '11', { entities: { hashtags: [{ start: 0, end: 5, tag: 'jazz' }] } });
  const page = (type: string, id: number, author: string) => ({
    data: [tweet(id, author, { referenced_tweets: [{ type, id: '501' }] })],
    includes: {
      tweets: [original],
      users: ['11', author].map((own) => ({ id: own, username: `user${own}` })),
    },
  });
  const pages = lines(page('retweeted', 2, '12'), page('quoted', 3, '13'), { meta: { result_count: 0 } });
  expect(await cook('Twitter API v2', { 'pages.jsonl': pages })).toEqual({
    log: ['11 501 2021-03-01T10:00:00Z', '12 501 2021-03-02T10:00:00Z 11', '13 503 2021-03-03T10:00:00Z'],
    follows: [],
    users: { 11: { name: 'user11' }, 12: { name: 'user12' }, 13: { name: 'user13' } },
    actions: {
      501: { name: null, lang: ['en'], hashtag: ['jazz'] },
      503: { name: null, lang: ['en'], hashtag: [] },
    },
    warnings: [],
  });
});

test('Mastodon', async () => {
  const [ANN, BOB] = ['https://a.test/@ann', 'https://b.test/@bob'];
  const status = (hour: number, url: string, tags: string[], reblog: object | null = null) => ({
    id: `10${hour}`,
    uri: `${url}/${hour}`,
    created_at: `2023-01-01T0${hour}:00:00.000Z`,
    language: reblog ? null : 'de',
    account: { id: '1', acct: url.slice(-3), url, bot: url === BOB },
    tags: tags.map((name) => ({ name, url: `https://a.test/tags/${name}` })),
    reblog,
  });
  const statuses = lines(status(2, BOB, [], status(1, ANN, ['cats'])), status(3, BOB, []));
  expect(await cook('Mastodon', { 'statuses.jsonl': statuses })).toEqual({
    log: [
      `${ANN} ${ANN}/1 2023-01-01T01:00:00Z`,
      `${BOB} ${ANN}/1 2023-01-01T02:00:00Z ${ANN}`,
      `${BOB} ${BOB}/3 2023-01-01T03:00:00Z`,
    ],
    follows: [],
    users: {
      [ANN]: { name: 'ann', bot: ['false'], server: ['a.test'] },
      [BOB]: { name: 'bob', bot: ['true'], server: ['b.test'] },
    },
    actions: {
      [`${ANN}/1`]: { name: null, language: ['de'], hashtag: ['cats'] },
      [`${BOB}/3`]: { name: null, language: ['de'], hashtag: [] },
    },
    warnings: [],
  });
});

test.each([[true], [false]])('Bluesky, with follows in the feed: %s', async (hasFollows) => {
  const POST = 'at://did:plc:ann/app.bsky.feed.post/3k';
  const commit = (micro: number, who: string, collection: string, record?: object) => ({
    did: `did:plc:${who}`,
    time_us: 1725911162000000 + micro,
    kind: 'commit',
    commit: {
      operation: record ? 'create' : 'delete',
      collection: `app.bsky.${collection}`,
      rkey: '3k',
      record,
    },
  });
  const subject = { cid: 'bafy', uri: POST };
  const feed = lines(
    commit(1, 'ann', 'feed.post', {
      langs: ['en', 'fr'],
      facets: [{ features: [{ tag: 'art' }] }, { features: [{ uri: 'x' }] }],
    }),
    commit(2, 'bob', 'feed.repost', { subject }),
    commit(3, 'cem', 'feed.repost', { subject }),
    commit(4, 'cem', 'feed.repost'),
    commit(5, 'dee', 'feed.like', { subject }),
    hasFollows
      ? commit(6, 'bob', 'graph.follow', { subject: 'did:plc:ann' })
      : { did: 'did:plc:ann', kind: 'identity' },
  );
  expect(await cook('Bluesky', { 'jetstream.jsonl': feed })).toMatchObject({
    log: [
      `did:plc:ann ${POST} 2024-09-09T19:46:02.000001Z`,
      `did:plc:bob ${POST} 2024-09-09T19:46:02.000002Z did:plc:ann`,
    ],
    actions: { [POST]: { lang: ['en', 'fr'], hashtag: ['art'] } },
    warnings: [],
  });
});

test.each(['json', 'parquet'])('Google Analytics 4, as %s', async (format) => {
  const item = (id: string, brand: string) => ({
    item_id: id,
    item_name: `Mug ${id}`,
    item_brand: brand,
    item_category: 'Kitchen',
  });
  const event = (second: number, name: string, user: string | null, items: object[]) => ({
    // BigQuery writes 64-bit numbers to JSON as text.
    event_timestamp: String((1700000000 + second) * 1e6 + 1),
    event_name: name,
    user_id: user,
    geo: { country: 'Peru' },
    device: { category: user === '007' ? 'mobile' : 'desktop' },
    items,
  });
  const days = [
    [event(1, 'purchase', '007', [item('01', 'Acme'), item('02', '(not set)')])],
    [
      event(2, 'purchase', '7', [item('01', 'Acme')]),
      event(3, 'view_item', '7', [item('03', 'Acme')]),
      event(4, 'purchase', null, [item('01', 'Acme')]),
    ],
  ];
  const asParquet = (events: object[]) => {
    const json = `'${JSON.stringify(events)}'`;
    return parquetOf(`SELECT * REPLACE (event_timestamp::BIGINT AS event_timestamp)
      FROM (SELECT unnest(from_json(${json}, json_structure(${json})), max_depth := 2))`);
  };
  const [first, second] = await Promise.all(
    days.map(async (day) => (format === 'json' ? lines(...day) : asParquet(day))),
  );
  const files = {
    'events/000000000000': first,
    'events/000000000001': second,
    'follows.csv': 'follower,followee\n7,007',
  };
  expect(await cook('Google Analytics 4', files)).toEqual({
    log: [
      '007 01 2023-11-14T22:13:21.000001Z',
      '007 02 2023-11-14T22:13:21.000001Z',
      '7 01 2023-11-14T22:13:22.000001Z',
    ],
    follows: [['7', '007', null]],
    users: {
      '007': { name: null, country: ['Peru'], device: ['mobile'] },
      7: { name: null, country: ['Peru'], device: ['desktop'] },
    },
    actions: {
      '01': { name: 'Mug 01', brand: ['Acme'], category: ['Kitchen'] },
      '02': { name: 'Mug 02', brand: [], category: ['Kitchen'] },
    },
    warnings: [],
  });
});

test('Google Analytics 4 purchases with revenue', async () => {
  const event = (second: number, name: string, order: string, revenues: (number | undefined)[]) => ({
    event_timestamp: String((1700000000 + second) * 1e6),
    event_name: name,
    user_id: '007',
    ecommerce: { transaction_id: order },
    items: revenues.map((revenue, at) => ({ item_id: `0${at}`, item_revenue_in_usd: revenue })),
  });
  const events = lines(
    event(2, 'purchase', 'T1', [19.99, 1.234]),
    event(1, 'purchase', 'T1', [19.99, 1.234]),
    event(3, 'add_to_cart', 'T2', [5]),
    event(4, 'purchase', '(not set)', [7]),
    event(5, 'purchase', '(not set)', [undefined]),
  );
  const files = { 'events/000000000000': events, 'follows.csv': 'follower,followee\n7,007' };
  expect(await cook('Google Analytics 4 purchases with revenue', files)).toMatchObject({
    log: [
      '007 00 2023-11-14T22:13:21Z 19.99',
      '007 00 2023-11-14T22:13:24Z 7',
      '007 00 2023-11-14T22:13:25Z NaN',
      '007 01 2023-11-14T22:13:21Z 1.234',
    ],
    warnings: [],
  });
});

test("A shop's orders with discount codes", async () => {
  const orders = `Name,Email,Currency,Total,Discount Code,Created at,Lineitem quantity,Lineitem price,Lineitem sku,Cancelled at,Refunded Amount
#1001,Bob@x.test,EUR,36.00,ann10,2024-03-02 10:00:00 +0100,2,15.00,0071,,0.00
#1001,Bob@x.test,,,,2024-03-02 10:00:00 +0100,1,10.00,0072,,
#1002,cem@x.test,EUR,15.00,SPRING,2024-03-03 10:00:00 +0100,1,15.00,0071,,5.50
#1003,dee@x.test,EUR,15.00,ANN10,2024-03-04 10:00:00 +0100,1,15.00,0073,2024-03-05 10:00:00 +0100,15.00`;
  const files = { 'orders.csv': orders, 'codes.csv': 'code,email,started\nANN10,ann@x.test,2024-03-01' };
  expect(await cook("A shop's orders with discount codes", files)).toMatchObject({
    log: [
      'ann@x.test 0071 2024-03-01T00:00:00Z NaN',
      'ann@x.test 0072 2024-03-01T00:00:00Z NaN',
      'bob@x.test 0071 2024-03-02T09:00:00Z ann@x.test 27',
      'bob@x.test 0072 2024-03-02T09:00:00Z ann@x.test 9',
      'cem@x.test 0071 2024-03-03T09:00:00Z 9.5',
    ],
    warnings: [],
  });
});

test('A referral programme', async () => {
  const customers = `customer_id,name,signed_up_at,plan,country,referral_code,used_code
001,Ann,2024-01-01,pro,FR,ANN1,
002,Bob,2024-01-02,free,DE,BOB2,ann1
003,Cem,2024-01-03,pro,DE,CEM3,SPRING`;
  expect(await cook('A referral programme', { 'customers.csv': customers })).toMatchObject({
    log: [
      '001 joined 2024-01-01T00:00:00Z',
      '002 joined 2024-01-02T00:00:00Z 001',
      '003 joined 2024-01-03T00:00:00Z',
    ],
    users: { '002': { name: 'Bob', plan: ['free'], country: ['DE'] } },
    warnings: [],
  });
});
