import { escapeIdentifier as quoted, escapeLiteral } from 'pg';
import { type PublishedColumn, SQL_TYPES } from '../columns';
import { publishedColumns, type PublishedName, publishedTable } from '../tables';
import { OWNERSHIP_MARK, type ExistingTable } from './existing-tables';

// Ids are only compared for equality, so they get the "C" collation, which is several times faster than a language's.
const typeOf = ({ type }: PublishedColumn) => SQL_TYPES[type] + (type === 'id' ? ' COLLATE "C"' : '');

const listOf = (names: readonly string[], table = '') => names.map((name) => table + quoted(name)).join(', ');

/** Writes the SQL that publishes one table. PostgreSQL names the keys and indexes itself, and so avoids taken names. */
export class TableSql {
  readonly path: string;
  /** If the table exists already, the new rows are first copied into this temporary table. */
  readonly stage: string;
  private readonly columns: [name: string, column: PublishedColumn][];
  private readonly names: string[];
  private readonly key: readonly string[];

  constructor(
    private readonly schema: string,
    readonly name: PublishedName,
    readonly existing: ExistingTable | undefined,
  ) {
    this.path = `${quoted(schema)}.${quoted(name)}`;
    // The name gets a prefix because PostgreSQL looks up temporary tables first. A temporary table called "users" would
    // hide the real "users" from any trigger that refers to it.
    this.stage = `pg_temp.${quoted(`proxi_staged_${name}`)}`;
    this.columns = publishedColumns(name);
    this.names = this.columns.map(([column]) => column);
    this.key = publishedTable(name).key;
  }

  /** Returns the SQL that creates the table into which COPY loads the rows. Keys and indexes are added later. */
  get create(): string[] {
    const columns = this.columns
      .map(([name, column]) => `${quoted(name)} ${typeOf(column)}${column.nullable ? '' : ' NOT NULL'}`)
      .join(', ');
    if (this.existing) return [`CREATE TABLE ${this.stage} (${columns}) ON COMMIT DROP`];
    return [
      `CREATE TABLE ${this.path} (${columns})`,
      `COMMENT ON TABLE ${this.path} IS ${escapeLiteral(`${publishedTable(this.name).comment} ${OWNERSHIP_MARK}`)}`,
      ...this.columns.map(([name, column]) => this.commentOn(name, column)),
    ];
  }

  /** Adds the columns that an older release did not publish. They allow null, since the existing rows have no value. */
  get addColumns(): string[] {
    return this.columns
      .filter(([name]) => this.existing && !this.existing.columns.includes(name))
      .flatMap(([name, column]) => [
        `ALTER TABLE ${this.path} ADD COLUMN ${quoted(name)} ${typeOf(column)}`,
        this.commentOn(name, column),
      ]);
  }

  get copy(): string {
    return `COPY ${this.existing ? this.stage : this.path} FROM STDIN (FORMAT csv, ENCODING 'UTF8')`;
  }

  /** DELETE and UPDATE say ONLY, or they would also change a user's table that inherits from this one. */
  get deleteGone(): string[] {
    if (!this.existing) return [];
    return [
      `ANALYZE ${this.stage} (${listOf(this.key)})`,
      `DELETE FROM ONLY ${this.path} AS published WHERE NOT EXISTS (SELECT FROM ${this.stage} AS staged WHERE ${this.sameKey})`,
    ];
  }

  get updateAndInsert(): string[] {
    if (!this.existing) return [];
    const rest = this.names.filter((name) => !this.key.includes(name));
    const update = `
      UPDATE ONLY ${this.path} AS published SET (${listOf(rest)}) = ROW(${listOf(rest, 'staged.')})
      FROM ${this.stage} AS staged
      WHERE ${this.sameKey} AND ROW(${listOf(rest, 'published.')}) IS DISTINCT FROM ROW(${listOf(rest, 'staged.')})`;
    const insert = `
      INSERT INTO ${this.path} (${listOf(this.names)}) SELECT * FROM ${this.stage} AS staged
      WHERE NOT EXISTS (SELECT FROM ONLY ${this.path} AS published WHERE ${this.sameKey})`;
    return rest.length > 0 ? [update, insert] : [insert];
  }

  /**
   * Adds the keys and indexes that the table lacks. That is faster after loading, when each takes one sort or one
   * join.
   */
  get addKeys(): string[] {
    const { path, key, existing } = this;
    const references = this.columns.flatMap(([name, { references: table }]) =>
      table ? [{ name, table }] : [],
    );
    const indexed = [...references.map(({ name }) => name), ...(publishedTable(this.name).indexed ?? [])];
    return [
      ...(existing ? [] : [`ALTER TABLE ${path} ADD PRIMARY KEY (${listOf(key)})`]),
      ...indexed
        .filter((name) => name !== key[0] && !existing?.indexed.includes(name))
        .map((name) => `CREATE INDEX ON ${path} (${quoted(name)})`),
      ...(existing ? [] : [`ANALYZE ${path}`]),
      ...references
        .filter(({ name }) => !existing?.referring.includes(name))
        .map(
          ({ name, table }) =>
            `ALTER TABLE ${path} ADD FOREIGN KEY (${quoted(name)}) REFERENCES ${quoted(this.schema)}.${quoted(table)}`,
        ),
    ];
  }

  private get sameKey(): string {
    return this.key.map((name) => `published.${quoted(name)} = staged.${quoted(name)}`).join(' AND ');
  }

  private commentOn(name: string, { comment }: PublishedColumn): string {
    return `COMMENT ON COLUMN ${this.path}.${quoted(name)} IS ${escapeLiteral(comment)}`;
  }
}
