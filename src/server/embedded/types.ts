// These are the library's public types. They refer to no other package's types, not even Node's, so they
// compile in any project.

/** Each setting has the name of its environment variable, as in `{ PROXI_WORKERS: 2 }`. */
export type ProxiSettings = Partial<
  Record<`PROXI_${string}` | `NEO4J_${string}`, string | number | undefined>
>;

export interface ProxiOptions {
  /**
   * Proxi reads its tables from this folder. Without a folder, it uses the stored dataset, or else a
   * generated demo.
   */
  folder?: string | undefined;
  /** This chooses where the data is kept. The default is Neo4j if Neo4j can run, and memory otherwise. */
  store?: 'neo4j' | 'memory' | undefined;
  /** The local Neo4j keeps its files in this folder, which is `.proxi` by default. */
  home?: string | undefined;
  /** If this is true, the folder replaces the stored dataset. */
  replace?: boolean | undefined;
  /** If this is true, the import skips bad rows and writes them to `bad-rows.csv` in the home. */
  skipBadRows?: boolean | undefined;
  /** These settings override the environment variables. An empty value counts as unset. */
  settings?: ProxiSettings | undefined;
  /**
   * Set this to the path where `handler` is mounted, if the server does not strip that path from the
   * request's URL.
   */
  basePath?: string | undefined;
  /**
   * Proxi writes its log as JSON lines to this stream, such as `process.stderr`. Without a stream, it logs
   * nothing.
   */
  log?: { write(line: string): unknown } | undefined;
}

export interface ProxiQueryError {
  message: string;
  path?: (string | number)[];
  locations?: { line: number; column: number }[];
  extensions: { code: string };
}

/** A result has the same shape as the JSON that `/graphql` sends. */
export interface ProxiQueryResult<Data> {
  data?: Data | null;
  errors?: ProxiQueryError[];
}

/** Takes the request and response of `node:http`, or those of a framework that extends them. */
export type ProxiHandler = (
  request: { url?: string | undefined; headers: object },
  response: { statusCode: number; headersSent: boolean },
  next?: () => void,
) => void;

export interface Proxi {
  /** Runs a query or a mutation without a token. Failures are returned in the result's `errors`. */
  readonly query: <Data = Record<string, unknown>>(
    source: string,
    variables?: object | null,
    operationName?: string,
  ) => Promise<ProxiQueryResult<Data>>;
  /** Serves the page, the explorer, the API and the feeds. Other paths go to `next`, if it is given. */
  readonly handler: ProxiHandler;
  /** Lists the warnings from opening, such as a file that looks wrong or a missing Java. */
  readonly warnings: readonly string[];
  /** Lets open requests finish, then stops the workers and closes the store. */
  readonly close: () => Promise<void>;
}
