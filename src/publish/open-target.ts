import { badInput } from '../model/errors';
import { ParquetTarget } from './parquet/parquet-target';
import { PostgresTarget } from './postgres/postgres-target';
import type { PublishTarget } from './target';

export const DEFAULT_SCHEMA = 'proxi';

// A target that is not a PostgreSQL URL is taken for a folder. This pattern catches mistyped URLs, which would
// otherwise create a folder with a password in its name.
const LIKE_A_DATABASE = /^\s*[a-z][\w+.:-]+:\/|^\s*postgres(ql)?:|\b(password|host|dbname)=|:[^/\\]*@/i;

export function openTarget(text: string, schema?: string): PublishTarget {
  if (/^postgres(ql)?:\/\//.test(text)) return new PostgresTarget(text, schema ?? DEFAULT_SCHEMA);
  if (text === '' || LIKE_A_DATABASE.test(text))
    throw badInput('The target must be a folder, or a URL such as postgres://user@host:5432/database.');
  if (schema !== undefined) throw badInput('--schema is for PostgreSQL, and this target is a folder.');
  return new ParquetTarget(text);
}
