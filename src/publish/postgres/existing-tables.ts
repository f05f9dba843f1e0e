import { ProxiError } from '../../model/errors';
import { PUBLISHED_NAMES, type PublishedName } from '../tables';
import type { PostgresSession } from './session';

/** These words in a table's comment show that Proxi made it. A dump keeps them, and `CREATE TABLE LIKE` does not. */
export const OWNERSHIP_MARK = 'Published by Proxi.';

/** This describes a table that an earlier publication left in the schema. */
export interface ExistingTable {
  columns: string[];
  /** `indexed` lists the columns that an index starts with, and `referring` those that have a foreign key. */
  indexed: string[];
  referring: string[];
}

export type ExistingTables = Map<PublishedName, ExistingTable>;

const columnsWhere = (condition: string) => `
  ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = class.oid AND NOT attisdropped AND ${condition})`;

const RELATIONS = `
  SELECT relname AS name,
    relkind = 'r' AND strpos(obj_description(class.oid, 'pg_class'), $3) > 0 AS "isOurs",
    ${columnsWhere('attnum > 0')} AS columns,
    ${columnsWhere('attnum IN (SELECT indkey[0] FROM pg_index WHERE indrelid = class.oid)')} AS indexed,
    ${columnsWhere("attnum IN (SELECT conkey[1] FROM pg_constraint WHERE conrelid = class.oid AND contype = 'f')")} AS referring
  FROM pg_class AS class JOIN pg_namespace AS namespace ON namespace.oid = relnamespace
  WHERE nspname = $1 AND relname = ANY($2)
  ORDER BY relname`;

/** Fails if anything that Proxi did not make has the name of one of its tables. */
export async function findExistingTables(session: PostgresSession, schema: string): Promise<ExistingTables> {
  type Relation = ExistingTable & { name: PublishedName; isOurs: boolean | null };
  const { rows } = await session.query<Relation>(RELATIONS, [schema, PUBLISHED_NAMES, OWNERSHIP_MARK]);
  const foreign = rows.filter(({ isOurs }) => !isOurs).map(({ name }) => `"${name}"`);
  if (foreign.length > 0) {
    throw new ProxiError(
      'STORE_REFUSED',
      `The schema ${JSON.stringify(schema)} holds ${foreign.join(', ')}, which Proxi did not make: its own tables ` +
        `have "${OWNERSHIP_MARK}" in their comment. Nothing was changed. Choose another --schema.`,
    );
  }
  return new Map(rows.map((table) => [table.name, table]));
}
