import { readFileSync } from 'node:fs';
import { packageFile } from '../../runtime/package-files';

const texts = new Map<string, string>();

/** Returns the text of cypher/NAME.cypher. Queries are never assembled from strings, so input cannot alter them. */
export function cypher(name: string): string {
  const text = texts.get(name) ?? readFileSync(packageFile('cypher', `${name}.cypher`), 'utf8');
  texts.set(name, text);
  return text;
}
