import { readFileSync } from 'node:fs';
import { packageFile } from '../../src/runtime/package-files';

/** Returns the first code block under a heading of the manual, so that a test can run the printed text. */
export function codeInManual(page: string, heading: string): string {
  const text = readFileSync(packageFile('docs', page), 'utf8');
  const section = text.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? '';
  const code = /^```\w*\n(.*?)^```/ms.exec(section)?.[1];
  if (code === undefined) throw new Error(`docs/${page} has no code under "${heading}".`);
  return code;
}
