import { neo4jDriver } from '../../runtime/neo4j-driver';
import { DATABASE } from './data-folder';

export interface BoltLogin {
  uri: string;
  username: string;
  password: string;
}

export type BoltState = 'ready' | 'silent' | 'wrong password' | 'damaged' | 'panicked';

/** Tests the server with a query, because Neo4j listens on its port even when its database has failed to open. */
export async function probeBolt({ uri, username, password }: BoltLogin): Promise<BoltState> {
  const { auth, driver: connect, Neo4jError } = neo4jDriver();
  const limits = { connectionTimeout: 2000, connectionAcquisitionTimeout: 5000 };
  const driver = connect(uri, auth.basic(username, password), limits);
  try {
    await driver.session({ database: DATABASE }).run('RETURN 1');
    return 'ready';
  } catch (error) {
    if (!(error instanceof Neo4jError)) throw error;
    if (error.code.startsWith('Neo.ClientError.Security.')) return 'wrong password';
    // After a failed write Neo4j goes on listening, but it starts no transaction until it is restarted.
    if (error.code.endsWith('.TransactionStartFailed')) return 'panicked';
    return error.code.endsWith('.DatabaseUnavailable') ? 'damaged' : 'silent';
  } finally {
    await driver.close();
  }
}
