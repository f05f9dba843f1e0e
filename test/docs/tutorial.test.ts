import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';
import { runCommand, startServe } from '../support/command';
import { folderOf, scratchFolder } from '../support/folders';

const tutorial = readFileSync(packageFile('docs', 'tutorial.md'), 'utf8');
const matches = (pattern) => [...tutorial.matchAll(pattern)].map(([, ...groups]) => groups);

const files = Object.fromEntries(matches(/^`([\w.]+)`\n\n```csv\n([^`]*)```/gm));
const commands = matches(/```sh\nproxi (.*)\n```\n\n```text\n([^`]*)```/g);
const queries = matches(/```graphql\n([^`]*)```\n\n```json\n([^`]*)```/g);

// The folder needs the name that the tutorial gives it, because Proxi prints that name.
const club = join(scratchFolder(), 'club');
const argumentsOf = (line) => line.split(' ').map((word) => (word === 'club' ? club : word));

beforeAll(() => {
  mkdirSync(club);
  folderOf(files, club);
});

test('every code block of the tutorial is one that these tests use', () => {
  const used = Object.keys(files).length + 2 * (commands.length + queries.length);
  expect(matches(/^```\w+$/gm)).toHaveLength(used);
});

test.each(commands)('proxi %s prints what the tutorial shows', async (line, printed) => {
  expect(await runCommand(argumentsOf(line))).toMatchObject({ code: 0, stdout: printed });
});

test.each(queries)('the drill-down answers as the tutorial shows', async (query, answer) => {
  const [[line]] = matches(/`proxi serve ([^`]*)`/g);
  const server = await startServe(argumentsOf(line));
  expect(await server.ask(query)).toEqual(JSON.parse(answer));
});
