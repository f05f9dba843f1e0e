import { adviceIn, follow, followAll, messagesOf, readQuietly } from '../advice';
import type { Files } from '../folders';
import { BASE, column, csvCell, FOLLOWS, jsonLines, LOG, pairs, times } from './miniatures';

const CHAIN = ['jo>ida', 'kai>jo'];
const events = ({ log }: { log: unknown[][] }) => log.map(([user, action]) => `${user} ${action}`).sort();

describe('an action that is a list', () => {
  const ORDERS = ['ida 11', 'ida 12', 'jo 11', 'kai 12'];
  const orders = (...cells: string[]) => ({
    ...BASE,
    'log.csv': `user,item,time\n${['ida', 'jo', 'kai'].map((user, at) => `${user},${csvCell(cells[at])},2022-05-0${at + 1}`).join('\n')}`,
  });

  test.each([
    ['[11, 12]', '[11]', '[12]'],
    ["['11', '12']", "['11']", '12'],
    ['["11","12"]', '["11"]', '["12"]'],
    ['{11,12}', '{11}', '{12}'],
    ['11|12', '11', '12'],
    ['11, 12', '11', '12'],
    ['11\u000212', '11', '12'],
    ["[{'id': 1, 'sku': '11'}, {'id': 2, 'sku': '12'}]", '[{"id": 3, "sku": 11}]', "[{'sku': '12'}]"],
  ])('%j gets the query that splits it', async (...cells) => {
    expect(events(await follow(orders(...cells), 'seems to be a list'))).toEqual(ORDERS);
  });

  test('a cell that only looks like one can be kept whole', async () => {
    const cells = ['[1, 2]', '[1, 2]', '[3]'];
    expect(column(await follow(orders(...cells), 'seems to be a list', 1), 1)).toEqual(cells);
  });

  test.each([
    ['Paris, Texas', 'Paris', 'Paris'],
    ['1,234', '1', '1'],
    ['[REC]', '[REC]', '(500)'],
  ])('%j is one action', async (...cells) =>
    expect(column(await readQuietly(orders(...cells)), 1)).toEqual(cells),
  );

  test.each<[string, (ids: number[]) => object]>([
    ['ids', (ids) => ({ product_id: ids })],
    ['ids in an object', (ids) => ({ cart: { product_ids: ids } })],
    ['objects', (ids) => ({ line_items: ids.map((id) => ({ id: id + 50, product_id: id })) })],
  ])('a JSON list of %s is split', async (_, cart) => {
    const rows = [[11, 12], [11], [12]].map((ids, at) => ({
      id: at,
      customer: { id: ['ida', 'jo', 'kai'][at] },
      created_at: `2022-05-0${at + 1}`,
      ...cart(ids),
    }));
    for (const log of [jsonLines(...rows), { orders: rows }])
      expect(events(await followAll({ 'follows.csv': FOLLOWS, 'log.json': log }))).toEqual(ORDERS);
  });
});

describe('the columns that a refusal offers', () => {
  const logOf = (row: (user: string, at: number) => object) => ({
    'follows.csv': FOLLOWS,
    'log.jsonl': jsonLines(...['ida', 'jo', 'kai'].map(row)),
  });
  const ALL = ['ida x', 'jo x', 'kai x'];

  test("Mixpanel's three come in one message", async () => {
    const files = logOf((user, at) => ({
      event: 'Buy',
      properties: {
        mp_processing_time_ms: 1.7e12,
        $insert_id: `i${at}`,
        $current_url: 'https://a.test/',
        distinct_id: user,
        time: 1651363200 + at,
        product_id: 'x',
      },
    }));
    const read = await follow(files, 'known as "user"');
    expect([events(read), read.log[1][2]]).toEqual([ALL, '2022-05-01T00:00:01Z']);
  });

  test("Amplitude's own ids are passed over", async () => {
    const files = logOf((user, at) => ({
      amplitude_id: at % 2,
      transaction_id: at,
      user_id: user,
      event_time: `2022-05-0${at + 1}`,
      event_properties: { productId: 'x' },
    }));
    expect(events(await follow(files, 'known as "action"'))).toEqual(ALL);
  });

  test("a Telegram message's id is not its sender", async () => {
    const messages = ['ida', 'jo', 'kai'].map((user, at) => ({
      id: at + 1,
      date: `2022-05-0${at + 1}T10:00:00`,
      from: user.toUpperCase(),
      from_id: user,
      reply_to_message_id: at > 0 ? 1 : undefined,
    }));
    const read = await followAll({ 'follows.csv': FOLLOWS, 'log.json': { name: 'Chat', id: 9, messages } });
    expect(events(read)).toEqual(['ida 1', 'jo 1', 'kai 1']);
  });

  test("a row's own id is never offered as the action", async () => {
    const [message] = await messagesOf(logOf((user, id) => ({ id, user, time: id })));
    expect(adviceIn(message)[0]).toEqual({ files: { log: { columns: { action: 'ITS NAME' } } } });
  });
});

describe('follows that are not a row each', () => {
  const links = [
    { source: 'jo', target: 'ida' },
    { source: 'kai', target: 'jo' },
  ];
  const nodes = [{ id: 'ida' }, { id: 'jo' }, { id: 'kai' }];
  const inData = (data: object) => ({ data });

  test.each([
    ['NetworkX', { directed: true, graph: {}, nodes, links }],
    ['Cytoscape', { data: [], elements: { nodes: nodes.map(inData), edges: links.map(inData) } }],
  ])('the list of links is found in the JSON of %s', async (_, graph) =>
    expect(pairs(await followAll({ 'log.csv': LOG, 'follows.json': graph }))).toEqual(CHAIN),
  );

  test("Instagram's lists lack their owner", async () => {
    const entry = (value: string) => ({
      title: '',
      media_list_data: [],
      string_list_data: [{ href: `https://a.test/${value}`, value, timestamp: 1.6e9 }],
    });
    const log = LOG.replace('ida', 'OWNER');
    const followers = await follow({ 'log.csv': log, 'follows.json': ['jo', 'kai'].map(entry) }, 'Instagram');
    expect(followers.follows[1]).toEqual(['kai', 'OWNER', '2020-09-13T12:26:40Z']);
    const following = {
      'log.csv': LOG.replace('kai', 'OWNER'),
      'follows.json': { relationships_following: [entry('jo')] },
    };
    expect(pairs(await followAll(following, [0, 1]))).toEqual(['OWNER>jo']);
  });

  test.each([
    ',ida,jo,kai\nida,0,0,0\njo,1,0,0\nkai,0,1,0',
    'user,ida,jo\njo,0.5,\nkai,0.0,3',
    'name;ida;jo;kai\nida;False;False;False\njo;True;False;False\nkai;False;True;False',
  ])('the matrix %j gets a query for each direction', async (matrix) => {
    const files = { ...BASE, 'follows.csv': matrix };
    expect(pairs(await follow(files, 'matrix'))).toEqual(CHAIN);
    const backwards = { ...files, 'log.csv': 'user,action,time\njo,x,1\nida,x,2' };
    expect(pairs(await follow(backwards, 'matrix', 1))).toEqual(['ida>jo', 'jo>kai']);
  });

  test('a matrix may number its users', async () => {
    const files = { 'log.csv': 'user,action,time\n0,x,1\n1,x,2', 'follows.csv': ',0,1\n0,0,0\n1,1,0' };
    expect(pairs(await follow(files, 'matrix'))).toEqual(['1>0']);
  });

  test.each(['0,0,0\n1,0,0\n0,1,0', '0 0 0\n1 0 0\n0 1 0', 'ida,jo,kai\nida,0,0,0\njo,1,0,0\nkai,0,1,0'])(
    'the matrix %j, whose columns cannot be named, is only called one',
    async (matrix) => {
      const [message] = await messagesOf({ ...BASE, 'follows.csv': matrix });
      expect([message, adviceIn(message)]).toEqual([expect.stringContaining('matrix'), []]);
    },
  );
});

describe('a table that is one JSON object', () => {
  const many = (id: string) => Object.fromEntries(times(1500, (at) => [at, id]));

  test.each<[string, Files]>([
    ['by column', { 'follows.json': { follower: { 0: 'jo', 1: 'kai' }, followee: { 0: 'ida', 1: 'jo' } } }],
    ['by column, long', { 'follows.json': { follower: many('jo'), followee: many('ida') } }],
    [
      'by index',
      { 'follows.json': { 0: { follower: 'jo', followee: 'ida' }, 1: { follower: 'kai', followee: 'jo' } } },
    ],
    ['split', { 'follows.json': { columns: ['follower', 'followee'], index: [0], data: [['jo', 'ida']] } }],
    ['of lists', { 'follows.json': { follower: ['jo', 'kai'], followee: ['ida', 'jo'] } }],
    [
      'of users',
      { 'follows.csv': FOLLOWS, 'users.json': { plan: { ida: 'a', jo: 'b' }, age: { ida: 3, jo: 4 } } },
    ],
  ])('%s is told to be written by rows', async (_, files) => {
    const [message] = await messagesOf({ 'log.csv': LOG, ...files });
    expect(message).toContain('orient="records"');
    expect(message).not.toContain('"columns": {');
  });

  test('one row of nested objects is still a row', async () => {
    const files = { 'log.csv': LOG, 'follows.json': { follower: { id: 'jo' }, followee: { id: 'ida' } } };
    expect(pairs(await readQuietly(files))).toEqual(['jo>ida']);
  });
});

describe("a warehouse's text files", () => {
  test('an escaped null is no value', async () => {
    const read = await readQuietly({
      'users.csv': 'id,plan\nida,pro\njo,\\\\N',
      'log.csv': 'user,item,time,via\nida,x,1,\\\\N\njo,x,2,ida',
      'follows.csv': 'follower,followee,since\njo,ida,\\\\N',
    });
    expect(read.users).toEqual({ ida: { name: null, plan: ['pro'] }, jo: { name: null, plan: [] } });
    expect([column(read, 3), read.follows]).toEqual([[null, 'ida'], [['jo', 'ida', null]]]);
  });

  test("Hive's separators are known", async () => {
    const read = await followAll({
      'log/part-00000':
        'ida\u0001x, y\u00012022-05-01 10:00:00.000\njo\u0001x, y\u00012022-05-02 10:00:00.000\n',
      'follows.txt': 'follower\u0001followee\njo\u0001ida\u0002kai',
      'users.txt': 'id\u0001tags\nida\u0001a\u0002b',
      'dataset.json': { files: { log: { header: ['user', 'action', 'time'] } } },
    });
    expect(read.log[1]).toEqual(['jo', 'x, y', '2022-05-02T10:00:00Z', null]);
    expect([pairs(read), read.users.ida.tags]).toEqual([
      ['jo>ida', 'jo>kai'],
      ['a', 'b'],
    ]);
  });
});

describe('text that is encoded twice', () => {
  const twice = (text: string) => Buffer.from(text).toString('latin1');
  const users = [{ id: 'ida', name: twice('Renée 🙂'), places: [twice('Città'), twice('東京')] }];

  test.each<[string, Files]>([
    ['a file', { 'users.json': users }],
    ['a query', { 'a.json': users, 'dataset.json': { files: { users: { query: "FROM 'a.json'" } } } }],
  ])('in %s can be mended or kept', async (_, files) => {
    const read = async (option: number) =>
      (await follow({ ...BASE, ...files }, 'encoded twice', option)).users.ida;
    expect(await read(0)).toEqual({ name: 'Renée 🙂', places: ['Città', '東京'] });
    expect((await read(1)).name).toBe(users[0].name);
  });

  test.each(['SÃO PAULO', 'CAFÉ\u00a0!', '«ALLÔ»', 'Gruß«'])('%j is not', async (name) =>
    expect((await readQuietly({ ...BASE, 'users.json': [{ id: 'ida', name }] })).users.ida.name).toBe(name),
  );
});

describe('an id that stands for many', () => {
  test.each(['[deleted]', 'Anonymous', '-1'])(
    '%s is left out of the log, its via and the follows',
    async (id) => {
      const read = await followAll({
        'log.csv': `user,item,time,via\n${id},x,1,\njo,x,2,${id}\nida,y,1,\njo,y,2,ida`,
        'follows.csv': `follower,followee\njo,ida\njo,${id}\n${id},ida`,
      });
      expect([Object.keys(read.users), column(read, 3), pairs(read)]).toEqual([
        ['jo', 'ida'],
        [null, null, 'ida'],
        ['jo>ida'],
      ]);
    },
  );

  test('so is an action that is not set', async () => {
    const files = { ...BASE, 'log.csv': `${LOG}ida,(not set),2022-05-01\njo,(not set),2022-05-02` };
    expect(column(await follow(files, 'read as one action'), 1)).toEqual(['x', 'x', 'x']);
  });

  test('a guest with a row in the users is one user, but [deleted] is not', async () => {
    const files = (id: string) => ({
      ...BASE,
      'log.csv': `${LOG}${id},x,2022-05-04`,
      'users.csv': `id\n${id}`,
    });
    expect(await messagesOf(files('guest'))).toEqual([]);
    expect(await messagesOf(files('[deleted]'))).toEqual([expect.stringContaining('stand for many')]);
  });
});

describe('a follow that was never accepted', () => {
  const rows = [
    { follower: 'jo', followee: 'ida', confirmed_at: '2021-01-01' },
    { follower: 'kai', followee: 'jo' },
  ];

  test.each<Files>([
    { 'follows.csv': 'follower,followee,accepted_at\njo,ida,2021-01-01\nkai,jo,NULL' },
    { 'follows.json': rows },
    { 'follows.json': rows, 'dataset.json': { files: { follows: { columns: { since: 'confirmed_at' } } } } },
  ])('%j', async (files) => {
    const read = async (option: number) =>
      pairs(await follow({ 'log.csv': LOG, ...files }, 'never accepted', option));
    expect([await read(0), await read(1)]).toEqual([['jo>ida'], CHAIN]);
  });

  test('a column that is empty throughout says nothing', async () => {
    expect(await messagesOf({ ...BASE, 'follows.csv': 'follower,followee,accepted_at\njo,ida,' })).toEqual(
      [],
    );
  });
});
