import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';

export const scratchFolder = () => mkdtempSync(join(process.env.TEST_SCRATCH, 'f-'));

/** A local Neo4j has only one database, so each Jest worker has a home, and with it a Neo4j, of its own. */
export const homeOfWorker = (id) => join(process.env.TEST_SCRATCH, `home-${id}`);

/** Writes files into a folder and returns its path. A list of rows is written as CSV, and an object as JSON. */
export function folderOf(files, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) {
    const text =
      typeof content === 'string'
        ? content
        : Array.isArray(content)
          ? stringify(content)
          : JSON.stringify(content);
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Ann reaches Bob and Cem directly, and Dee through either; Bob also has Dee on a film that Ann never saw. */
export const CLUB = {
  'dataset.json': { name: 'Club' },
  'users.csv': `id,name,gender,age
ann,Ann,female,30
bob,Bob,male,27
cem,Çem,male,41
dee,"=Dee, ""D""",female,27
eve,,,
`,
  'actions.csv': `id,name,genre
heat,Heat,thriller|crime
up,Up,comedy
solo,Solo,thriller
jaws,Jaws,thriller
`,
  'follows.csv': `follower,followee
bob,ann
cem,ann
dee,bob
dee,cem
ann,dee
`,
  'log.csv': `user,action,time
ann,heat,2024-01-01
cem,heat,2024-01-02
bob,heat,2024-01-03
dee,heat,2024-01-04T00:00:00.000001Z
ann,up,2024-02-01
bob,up,2024-02-02
cem,up,2024-02-01
ann,solo,2024-03-01
bob,jaws,2024-04-01
dee,jaws,2024-04-02
`,
};

/** Everyone follows everyone, and all perform one action in turn. */
export function clique(size) {
  const users = Array.from({ length: size }, (_, at) => `u${String(at).padStart(4, '0')}`);
  return {
    'follows.csv': [
      ['follower', 'followee'],
      ...users.flatMap((a) => users.filter((b) => a !== b).map((b) => [a, b])),
    ],
    'log.csv': [['user', 'action', 'time'], ...users.map((user, at) => [user, 'a', 1_700_000_000 + at])],
  };
}

/** Each action has a random half of 80 tags, which leaves an exact search for explanations nothing to prune. */
export function hardToMine() {
  const random = xoroshiro128plus(1);
  const actions = Array.from({ length: 3000 }, (_, at) => `a${at}`);
  const tags = () =>
    Array.from({ length: 80 }, (_, at) => `t${at}`).filter(() => unsafeUniformIntDistribution(0, 1, random));
  return {
    'actions.csv': [['id', 'tag'], ...actions.map((action) => [action, tags().join('|')])],
    'log.csv': [
      ['user', 'action', 'time', 'via'],
      ...actions.flatMap((action) => [
        ['star', action, '2024-01-01', ''],
        ['fan', action, '2024-01-02', 'star'],
      ]),
    ],
  };
}
