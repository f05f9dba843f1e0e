import { FileFault } from '../problems';
import type { DuckDb } from './duckdb';
import { sqlString } from './sql-text';

/**
 * Lists the fields that Proxi uses of a node from DuckDB's `json_serialize_sql`. Which fields exist depends on
 * `type`.
 */
export interface SyntaxNode {
  type: string;
  alias: string;
  catalog_name: string;
  schema_name: string;
  table_name: string;
  function: SyntaxNode;
  function_name: string;
  children: SyntaxNode[];
  left?: { column_names?: string[] };
  value: { value?: unknown };
  cte_map?: { map: { key: string }[] };
}

interface Parsed {
  statements?: unknown[];
  error_type?: string;
  error_message: string;
  position?: string;
}

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
const KEPT_NUMBER = /\{"#":"([^"]+)"\}/g;

/** Holds a query as DuckDB parsed it, so that it can be edited and turned back into SQL. Parsing opens no file. */
export class SyntaxTree {
  /** Lists every object in the tree, with parents before their children. */
  readonly nodes: SyntaxNode[] = [];

  private constructor(private readonly root: Parsed) {
    const visit = (value: unknown) => {
      if (typeof value !== 'object' || value === null) return;
      if (!Array.isArray(value)) this.nodes.push(value as SyntaxNode);
      Object.values(value).forEach(visit);
    };
    visit(root);
  }

  /** Parses a query, and refuses anything other than a single SELECT statement. */
  static async parse(duckDb: DuckDb, sql: string): Promise<SyntaxTree> {
    const [[json]] = await duckDb.run(`SELECT json_serialize_sql(${sqlString(sql)})`);
    // Numbers are kept as written, since JSON.parse would round a long id.
    const keep = (token: string) => (token.startsWith('"') ? token : `{"#":"${token}"}`);
    const parsed = JSON.parse(String(json).replace(STRING_OR_NUMBER, keep)) as Parsed;
    if (parsed.error_type === 'parser') {
      const line = [...sql].slice(0, Number(parsed.position ?? 0)).filter((mark) => mark === '\n').length + 1;
      throw new FileFault(`It is not valid SQL: ${parsed.error_message}.`, { line });
    }
    if (parsed.statements?.length !== 1) throw new FileFault('A query must be one SELECT statement.');
    return new SyntaxTree(parsed);
  }

  async toSql(duckDb: DuckDb): Promise<string> {
    const json = JSON.stringify(this.root).replace(KEPT_NUMBER, '$1');
    return String((await duckDb.run(`SELECT json_deserialize_sql(${sqlString(json)})`))[0][0]);
  }
}
