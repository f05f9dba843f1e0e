import { serveFromMemory } from '../support/proxi';

let proxi;
beforeAll(async () => {
  proxi = await serveFromMemory({
    'dataset.json': { currency: 'USD' },
    'users.csv': 'id,name\nann,Ann Lée\nbob,Bob Ray\n7,\nt1,Twin\nt2,Twin\n',
    'actions.csv': 'id,name\na,Red kettle\nb,Blue kettle\nc,Lamp\nd,Rug\n',
    'follows.csv': 'follower,followee\nann,bob\n7,bob\nt1,7\n',
    'log.csv': 'user,action,time,value\nann,a,1,5\nbob,a,2,5\n7,a,3,5\nann,b,4,5\nbob,c,5,5\nt1,d,6,5\n',
  });
});
afterAll(() => proxi.close());

const READ =
  'query ($base64: String!) { readList(name: "list", base64: $base64) { ids costs unknown warnings } }';
const encoded = (content) => ({ base64: Buffer.from(content).toString('base64') });
const read = async (content) => (await proxi.ask(READ, encoded(content))).readList;

test.each([
  ['with a header', 'id,cost\nann,1200.5\nbob,0\n'],
  ['pasted from a spreadsheet', 'ann\t$1,200.50\r\nbob\t$0\r\n'],
  ['with a comma in every amount', 'ann;1200,50\nbob;0,00'],
  ['typed with spaces', 'ann 1200.50\nbob 0'],
  ['typed with commas', 'Ann Lee, 1200.50\nBob Ray, 0'],
  ['by name, under a title', 'Spring rates\n\nName;Followers;Fee\nann lee;90;1.200,50\n@BOB;80;0\n'],
  ['in UTF-16', Buffer.from('\uFEFFCreator\tRate\nAnn Lée\t1200.5\nbob\t0\n', 'utf16le')],
])('reads fees %s', async (_, content) => {
  expect(await read(content)).toEqual({ ids: ['ann', 'bob'], costs: [1200.5, 0], unknown: [], warnings: [] });
});

test.each(['User 7\nAnn Lee\nZed\n', 'influencer\n7\nann\nZed\nann\n', 'Name\n7\nAnn Lée\nZed'])(
  'reads %j as a list without fees, and names whom it cannot find',
  async (content) => {
    expect(await read(content)).toEqual({ ids: ['7', 'ann'], costs: null, unknown: ['Zed'], warnings: [] });
  },
);

test('says so when a column may hold fees under an unknown name', async () => {
  expect(await read('id,Honorar\nann,5\n')).toMatchObject({
    costs: null,
    warnings: [expect.stringContaining('"Honorar"')],
  });
});

test.each([
  ['Twin,5\n', '"Twin" could be any of 2 people.'],
  ['ann,5\nAnn Lee,6\n', '"ann" has more than one cost.'],
  ['ann,-5\n', 'at least 0, not -5'],
  ['ann\t1,200\n', 'may group thousands'],
  ['ann,1,200\nbob,900\n', 'No column is known as'],
  ['bob,900\nann,1,200\n', 'The row has 3 cells'],
  ['ann,5\nbob,ask\n', '"ask" is not an amount'],
  ['ann,€5\n', '"USD"'],
  ['', 'The file is empty.'],
])('refuses %j', async (content, cause) => {
  expect(await proxi.errorsOf(READ, encoded(content))).toEqual([expect.stringContaining(cause)]);
});

test('refuses a list that is too long, too large or not base64', async () => {
  for (const [variables, cause] of [
    [encoded(`id\n${'ann\n'.repeat(100_001)}`), 'limit of 100,000 rows'],
    [encoded('x'.repeat(3 << 20)), 'limit of 2 MB'],
    [{ base64: 'id,cost' }, 'not valid base64'],
  ])
    expect(await proxi.errorsOf(READ, variables)).toEqual([expect.stringContaining(cause as string)]);
});

test('finds actions by name and by who performed them, and the performers of an action', async () => {
  const ids = ({ nodes }) => nodes.map(({ id }) => id).join(' ');
  const { action, ...lists } = await proxi.ask(`{
    named: actions(search: "KETTLE") { nodes { id } }
    shared: actions(performedBy: ["ann", "bob"]) { nodes { id } }
    both: actions(performedBy: ["bob"], search: "kettle") { nodes { id } }
    action(id: "a") {
      all: performers { nodes { id } }
      named: performers(search: "lee") { nodes { id } }
      among: performers(among: ["t1", "7"]) { nodes { id } }
    }
  }`);
  expect(Object.values(lists).map(ids)).toEqual(['a b', 'a c b', 'a']);
  expect(Object.values(action).map(ids)).toEqual(['bob 7 ann', 'ann', '7']);
});
