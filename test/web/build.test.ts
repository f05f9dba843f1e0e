import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const repository = join(__dirname, '../..');
let root: string;

beforeAll(() => {
  root = mkdtempSync(join(tmpdir(), 'proxi-build-'));
  for (const folder of ['src/web', 'src/model', 'schema'])
    cpSync(join(repository, folder), join(root, folder), { recursive: true });
  symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'), 'junction');
});
afterAll(() => rmSync(root, { recursive: true }));

function node(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

test('the build needs only src/web, src/model and the schema, is silent, and works only when something changed', () => {
  const build = () => expect(node('src/web/build.mjs')).toEqual({ status: 0, output: '' });
  const styles = join(root, 'dist/web/assets/page.css');
  build();
  const { mtimeMs } = statSync(styles);
  build();
  expect(statSync(styles).mtimeMs).toBe(mtimeMs);

  appendFileSync(join(root, 'src/web/styles/base.css'), '.edited { color: red }');
  build();
  expect(readFileSync(styles, 'utf8')).toContain('.edited');
  rmSync(styles);
  build();
  expect(existsSync(styles)).toBe(true);
});

// To tsc, a field that the schema lacks is only of unknown type.
test("the page's queries are valid against the schema, and a wrong one would be found", () => {
  const wrong =
    "import { graphql } from './client/graphql';\nexport const WRONG = graphql(`query Wrong { dataset { colour } }`);\n";
  writeFileSync(join(root, 'src/web/wrong.ts'), wrong);
  const { status, output } = node(
    'node_modules/gql.tada/bin/cli.js',
    'check',
    '--tsconfig',
    'src/web/tsconfig.json',
  );
  expect(status).toBe(1);
  expect(output).toContain('Cannot query field "colour" on type "Dataset".');
  expect(output).toContain('1 problems');
});
