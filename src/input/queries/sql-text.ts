/** Quotes a text as a string literal for DuckDB. */
export const sqlString = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Returns the SQL after FROM that reads these files as one table. */
export function sqlFiles(names: string[]): string {
  if (names.length === 1) return sqlString(names[0]);
  const format = /\.(?:nd)?(json|parquet)/i.exec(names[0])?.[1].toLowerCase() ?? 'csv';
  return `read_${format}([${names.map(sqlString).join(', ')}])`;
}

/** DuckDB treats every path as a glob pattern, so wildcard characters are escaped by putting them in brackets. */
export const pathPattern = (path: string): string => path.replace(/[[*?]/g, '[$&]');

export const sqlPaths = (paths: string[]): string => `[${paths.map(pathPattern).map(sqlString).join(', ')}]`;

/** Writes names and types as the `columns` option of DuckDB's readers expects them. */
export const sqlColumns = (columns: [name: string, type: string][]): string =>
  `{${columns.map(([name, type]) => `${sqlString(name)}: ${sqlString(type)}`).join(', ')}}`;
