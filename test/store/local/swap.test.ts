import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { homeHasDatabase, prepareData, swapIn } from '../../../src/store/local/data-folder';
import { pathsIn } from '../../../src/store/local/home';
import { newFolder, writeFile } from './fixtures';

const STORE = join('databases', 'neo4j', 'neostore');

describe.each([
  ['before the deciding rename', { data: 'old' }, 'old'],
  ['after the deciding rename', { data: 'old', 'data.new': 'new' }, 'new'],
  ['between the two folders', { 'data.old': 'old', 'data.new': 'new' }, 'new'],
  ['before the old data is gone', { 'data.old': 'old', data: 'new' }, 'new'],
  ['in a new home', { 'data.new': 'new' }, 'new'],
])('a swap cut short %s', (_, folders, survivor) => {
  function interruptedHome() {
    const home = newFolder();
    const paths = pathsIn(home);
    for (const [name, text] of Object.entries(folders)) writeFile(join(paths.root, name, STORE), text);
    return { home, paths };
  }

  test(`leaves the ${survivor} database to the next start`, () => {
    const { home, paths } = interruptedHome();
    expect(homeHasDatabase(home)).toBe(true);
    prepareData(paths);
    expect(readdirSync(paths.root).sort()).toEqual(['data', 'password']);
    expect(readFileSync(join(paths.data, STORE), 'utf8')).toBe(survivor);
  });

  test('does not hinder the next swap', () => {
    const { paths } = interruptedHome();
    const staged = newFolder();
    writeFile(join(staged, STORE), 'newest');
    swapIn(paths, staged);
    expect(readdirSync(paths.root)).toEqual(['data']);
    expect(readFileSync(join(paths.data, STORE), 'utf8')).toBe('newest');
  });
});
