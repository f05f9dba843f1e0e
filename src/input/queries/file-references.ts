import { FileFault, quote } from '../problems';
import type { SyntaxNode, SyntaxTree } from './syntax-tree';

const FILE_READER = /^(read_(csv|json|ndjson)(_auto)?|read_parquet|parquet_scan)$/;
/**
 * Only these table functions are allowed besides the readers, since others can list files, run SQL or change
 * settings.
 */
const ROW_MAKERS = ['unnest', 'range', 'generate_series', 'json_each', 'json_tree'];

/** Describes a place in a query that reads files. */
export interface FileReference {
  node: SyntaxNode;
  /** Each name is a file, a folder of parts or a pattern. */
  names: string[];
  /** Lists the names of the options, if the query passes any to one of DuckDB's readers. */
  options: string[];
}

function textsOf(node: SyntaxNode | undefined): unknown[] {
  if (node?.type === 'FUNCTION' && node.function_name === 'list_value') return node.children.flatMap(textsOf);
  return [node?.type === 'VALUE_CONSTANT' ? node.value.value : undefined];
}

function referenceInCall(node: SyntaxNode): FileReference[] {
  const { function_name: called, children } = node.function;
  if (ROW_MAKERS.includes(called)) return [];
  if (!FILE_READER.test(called)) {
    throw new FileFault(
      `A query cannot call ${quote(called)}. Name a file of the folder, as in FROM 'log.csv'.`,
    );
  }
  const names = textsOf(children.at(0));
  if (names.length === 0 || !names.every((name) => typeof name === 'string'))
    throw new FileFault(`Give ${called} the name of a file in single quotes, or a list of such names.`);
  const options = children
    .slice(1)
    .map(({ alias, left }) => (left?.column_names?.[0] ?? alias).toLowerCase());
  return [{ node, names, options }];
}

/** Finds every place where a query reads files. It refuses a query whose files cannot be known without running it. */
export function fileReferencesIn({ nodes }: SyntaxTree): FileReference[] {
  const subqueries = nodes.flatMap(
    ({ cte_map: named }) => named?.map.map(({ key }) => key.toLowerCase()) ?? [],
  );
  return nodes.flatMap((node) => {
    if (node.type === 'TABLE_FUNCTION') return referenceInCall(node);
    if (node.type !== 'BASE_TABLE') return [];
    // Without quotes, log.csv parses as the table "csv" of the schema "log".
    const name = [node.catalog_name, node.schema_name, node.table_name].filter(Boolean).join('.');
    return subqueries.includes(name.toLowerCase()) ? [] : [{ node, names: [name], options: [] }];
  });
}
