import { escapeIdentifier as quoted } from 'pg';
import { ProxiError } from '../../model/errors';
import { PUBLISHED_NAMES } from '../tables';
import type { PostgresSession } from './session';
import type { ExistingTables } from './existing-tables';

/** The privileges on the schema are null if the schema does not exist yet. */
interface Privileges {
  role: string;
  database: string;
  createsSchemas: boolean;
  createsTemporary: boolean;
  usesSchema: boolean | null;
  createsTables: boolean | null;
  unwritable: string[];
  /** These tables have row-level security, which may hide old rows from Proxi, so that Proxi could not update them. */
  filtered: string[];
}

const PRIVILEGES = `
  SELECT current_user AS role, current_database() AS database,
    has_database_privilege(current_database(), 'CREATE') AS "createsSchemas",
    has_database_privilege(current_database(), 'TEMPORARY') AS "createsTemporary",
    has_schema_privilege(namespace.oid, 'USAGE') AS "usesSchema",
    has_schema_privilege(namespace.oid, 'CREATE') AS "createsTables",
    ARRAY(
      SELECT relname::text FROM pg_class WHERE relnamespace = namespace.oid AND relname = ANY($2)
        AND false = ANY(SELECT has_table_privilege(oid, unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[])))
      ORDER BY relname
    ) AS unwritable,
    ARRAY(
      SELECT relname::text FROM pg_class AS class
      WHERE relnamespace = namespace.oid AND relname = ANY($2) AND row_security_active(class.oid) AND NOT EXISTS (
        SELECT FROM pg_policy, pg_get_expr(polqual, polrelid) AS condition
        WHERE polrelid = class.oid AND polcmd <> 'a'
          AND true = ANY(SELECT role = 0 OR pg_has_role(role, 'USAGE') FROM unnest(polroles) AS role)
        HAVING bool_or(polpermissive AND polcmd = '*' AND condition = 'true') AND bool_and(polpermissive OR condition = 'true')
      )
      ORDER BY relname
    ) AS filtered
  FROM (SELECT) AS one LEFT JOIN pg_namespace AS namespace ON nspname = $1`;

/** Fails if the role lacks a privilege that publishing needs, and names the statements that would grant it. */
export async function checkPrivileges(
  session: PostgresSession,
  schema: string,
  existing: ExistingTables,
): Promise<void> {
  const [has] = (await session.query<Privileges>(PRIVILEGES, [schema, PUBLISHED_NAMES])).rows;
  const [role, database, place] = [has.role, has.database, schema].map(quoted);
  const grant = (privileges: string, object: string) => `GRANT ${privileges} ON ${object} TO ${role};`;
  const pathOf = (table: string) => `${place}.${quoted(table)}`;
  const tables = has.unwritable.map(pathOf).join(', ');
  const statements = [
    has.usesSchema === null && !has.createsSchemas && `CREATE SCHEMA ${place} AUTHORIZATION ${role};`,
    has.usesSchema === false && grant('USAGE', `SCHEMA ${place}`),
    has.createsTables === false &&
      existing.size < PUBLISHED_NAMES.length &&
      grant('CREATE', `SCHEMA ${place}`),
    !has.createsTemporary && existing.size > 0 && grant('TEMPORARY', `DATABASE ${database}`),
    tables !== '' && grant('SELECT, INSERT, UPDATE, DELETE', tables),
    ...has.filtered.map(
      (table) => `CREATE POLICY proxi_publisher ON ${pathOf(table)} TO ${role} USING (true);`,
    ),
  ].filter((statement) => statement !== false);
  if (statements.length === 0) return;
  const hidden =
    has.filtered.length > 0
      ? ' Row-level security hides rows from it, and no restrictive policy may apply to it.'
      : '';
  throw new ProxiError(
    'STORE_REFUSED',
    `The role ${role} may not publish there.${hidden} Nothing was changed. Ask an administrator to run: ${statements.join(' ')}`,
  );
}
