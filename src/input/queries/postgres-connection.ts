import { readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Client, type ClientConfig } from 'pg';
import { parse } from 'pg-connection-string';
import type { DatabaseUrl } from './database-url';
import { CONNECT_TIMEOUT_MS } from './source-database';

// Importing and publishing both connect through this file. Its errors may quote the URL, so callers mask them.

const NO_TLS_OFFERED = /does not support SSL/;
/** These codes mean that pg_hba.conf refused the encrypted connection, or that no handshake was agreed on. */
const TLS_REFUSED = /^(28000$|EPROTO$|ERR_SSL_)/;
const INVALID_PARAMETER_VALUE = '22023';

const ADVICE: [symptom: RegExp, advice: string][] = [
  [NO_TLS_OFFERED, 'To connect without, add sslmode=disable to the URL.'],
  [
    /self.signed certificate|unable to (verify|get).* certificate/,
    "Name the file of the certificate's issuer in PGSSLROOTCERT, or in the URL as sslrootcert=ca.pem.",
  ],
];

function explain(error: unknown): string {
  // If a host has several addresses and all fail, Node throws an AggregateError with no message, so its first error is
  // used.
  const { message } = (error as { errors?: Error[] }).errors?.[0] ?? (error as Error);
  if (/password must be a/.test(message))
    return 'It asks for a password. Set PGPASSWORD, or put one in ~/.pgpass.';
  const advice = ADVICE.find(([symptom]) => symptom.test(message));
  return advice ? `${message}. ${advice[1]}` : message;
}

function fileNamedBy(variable: string): string | undefined {
  const path = process.env[variable];
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch (cause) {
    throw new Error(`${variable} names a file that cannot be read: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Where nobody chose an sslmode, TLS is optional, as under libpq's "prefer". A mode that was chosen keeps the
 * driver's stricter meaning: even "prefer" and "require" insist on TLS, and check the certificate and the host name.
 */
function tlsFor(inUrl: ClientConfig['ssl'] | string): {
  ssl: ConnectionOptions | false;
  isOptional: boolean;
} {
  const mode = inUrl ?? (process.env.PGSSLMODE || 'allow');
  if (mode === false || mode === 'false' || mode === 'disable') return { ssl: false, isOptional: false };
  const given = typeof mode === 'object' ? mode : {};
  // As in PostgreSQL's own client, PGSSLROOTCERT=system means to trust the public certificate authorities and require
  // TLS.
  const trustsPublicIssuers = process.env.PGSSLROOTCERT === 'system';
  const isOptional = mode === 'allow' && !trustsPublicIssuers;
  const ca = given.ca ?? (trustsPublicIssuers ? undefined : fileNamedBy('PGSSLROOTCERT'));
  const ssl: ConnectionOptions = {
    ...given,
    ca,
    cert: given.cert ?? fileNamedBy('PGSSLCERT'),
    key: given.key ?? fileNamedBy('PGSSLKEY'),
  };
  if (mode === 'no-verify' || (isOptional && ca === undefined)) ssl.rejectUnauthorized = false;
  if (isOptional) ssl.checkServerIdentity = () => undefined;
  return { ssl, isOptional };
}

async function open(config: ClientConfig, signal?: AbortSignal): Promise<Client> {
  signal?.throwIfAborted();
  const client = new Client({
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
    fallback_application_name: 'proxi',
    ...config,
    stream: () => new Socket({ signal }),
  });
  // A lost connection also fails the query under way, or the next one, which is where it is reported.
  client.on('error', () => {});
  return client.connect().catch(async (error: unknown) => {
    await client.end();
    throw error;
  });
}

/** The PG variables supply what the URL leaves out. The signal cuts the connection, also after it is made. */
export async function connectToPostgres(url: DatabaseUrl, signal?: AbortSignal): Promise<Client> {
  const config = parse(url.text) as ClientConfig;
  const { ssl, isOptional } = tlsFor(config.ssl);
  const causes = new Set<string>();
  for (const choice of isOptional ? [ssl, false] : [ssl]) {
    try {
      return await open({ ...config, ssl: choice }, signal);
    } catch (error) {
      const { message, code = '' } = error as NodeJS.ErrnoException;
      if (isOptional && NO_TLS_OFFERED.test(message)) continue;
      causes.add(explain(error));
      // A wrong password or a certificate that fails its check is no reason to try again in the clear.
      if (!TLS_REFUSED.test(code)) break;
    }
  }
  throw new Error([...causes].join('. Without TLS: '));
}

const TRANSACTION_SETTINGS = {
  // A role's time limits are meant for short queries, so they are lifted, as pg_dump lifts them.
  statement_timeout: '0',
  lock_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  transaction_timeout: '0',
  // Without this setting, PostgreSQL notices a dead client only when its statement ends, and holds its locks until
  // then.
  client_connection_check_interval: '1s',
};

/**
 * Begins a transaction that may take as long as it needs. Every setting ends with the transaction, because a
 * pooler such as PgBouncer then hands the connection to another client. Settings for which `keeps` is true, and
 * those that the server's release or operating system lacks, are left alone.
 */
export async function beginLongTransaction(
  client: Client,
  mode: string,
  keeps: (setting: string) => boolean = () => false,
): Promise<void> {
  await client.query(`BEGIN ${mode}`);
  for (const [name, value] of Object.entries(TRANSACTION_SETTINGS)) {
    if (keeps(name)) continue;
    const set = `SELECT set_config('${name}', '${value}', true) WHERE current_setting('${name}', true) IS NOT NULL`;
    await client.query(`SAVEPOINT setting; ${set}; RELEASE setting`).catch((error: unknown) => {
      if ((error as { code?: string }).code !== INVALID_PARAMETER_VALUE) throw error;
      return client.query('ROLLBACK TO setting; RELEASE setting');
    });
  }
}
