import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';

const read = (path) => readFileSync(packageFile(path), 'utf8');
const proseOf = (page) => read(page).replace(/^ *```.*?^ *```/gms, '');
const pagesIn = (folder) =>
  readdirSync(packageFile(folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => posix.join(folder, name));

/** The anchors that GitHub gives to a page's headings. A repeated heading gets a number. */
function anchorsOf(page) {
  const slugs = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const repeats = slugs.slice(0, at).filter((earlier) => earlier === slug).length;
    return repeats ? `${slug}-${repeats}` : slug;
  });
}

/** The links of a page that stay in the repository, as paths from its root. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : posix.join(posix.dirname(page), link),
  );

function isBroken(link) {
  const [path, anchor] = link.split('#');
  return !existsSync(packageFile(path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}

test.each([...pagesIn('.'), ...pagesIn('docs')])('every link in %s leads to a file and a heading', (page) => {
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test('every page and heading that a message or a comment names exists', () => {
  const named = readdirSync(packageFile('src'), { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(tsx?|mjs|html)$/.test(path))
    .flatMap((path) => read(`src/${path}`).match(/\bdocs\/[\w-]+\.md(#[\w-]+)?/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter(isBroken)).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const listed = linksOf('README.md');
  expect(pagesIn('docs').filter((page) => !listed.includes(page))).toEqual([]);
});
