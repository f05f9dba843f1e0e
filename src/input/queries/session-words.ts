import { FileFault, quoteAll } from '../problems';
import type { DuckDb } from './duckdb';
import { sqlName, sqlString } from './sql-text';

/**
 * These words are also built-in functions of DuckDB, which calls the function if no column has the name. A query for a
 * missing `user` column would therefore silently get the text "duckdb".
 */
const SESSION_WORDS = [
  'user',
  'current_user',
  'session_user',
  'current_role',
  'current_catalog',
  'current_schema',
];

/**
 * Makes each of the SESSION_WORDS fail like any other missing column. Call it after the input views exist, so that
 * the error can list their columns.
 */
export async function forbidSessionWords(duckDb: DuckDb): Promise<void> {
  const rows = await duckDb.run('SELECT column_name FROM duckdb_columns() WHERE NOT internal');
  const columns = [...new Set(rows.flat().map(String))];
  const among = columns.length > 0 ? ` The query's files have ${quoteAll(columns)}.` : '';
  const macros = SESSION_WORDS.map((word) => {
    const cause = `There is no column "${word}".${among}`;
    return `CREATE MACRO ${sqlName(word)}() AS error(${sqlString(cause)})::TEXT`;
  });
  await duckDb.run(macros.join(';'));
}

/** Matches one token of PostgreSQL's SQL: a comment, a string, a quoted name, a word or any other character. */
const TOKEN =
  /--.*|\/\*[^]*?\*\/|e'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"|(\$\w*\$)[^]*?\1|[\p{L}_][\p{L}\d_$]*|\S/giu;

/** Refuses a query with an unquoted `user`, which PostgreSQL reads as the login name even if a column has that name. */
export function refuseBareUser(query: string): void {
  const tokens = [...query.matchAll(TOKEN)].filter(([text]) => !/^(--|\/\*)/.test(text));
  const bare = tokens.find(
    ([text], at) => /^user$/i.test(text) && !/^(\.|as)$/i.test(tokens[at - 1]?.[0] ?? ''),
  );
  if (!bare) return;
  throw new FileFault(
    'In PostgreSQL the bare word user means whoever is logged in. For a column or a table, write "user", ' +
      'which is \\"user\\" in dataset.json. For the login name, write current_user.',
    { line: query.slice(0, bare.index).split('\n').length },
  );
}
