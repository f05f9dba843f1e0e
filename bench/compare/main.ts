// Serves each folder from Neo4j, and compares the API's answers with the files of answers in that folder.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Served } from '../served';
import { checkExpected } from './expected';
import { checkValidation } from './validation';
import { checkWorth } from './worth';

const CHECKS = {
  'expected.json': checkExpected,
  'validation.json': checkValidation,
  'worth.json': checkWorth,
};

async function compare(folder: string): Promise<void> {
  const present = Object.entries(CHECKS).filter(([file]) => existsSync(join(folder, file)));
  if (present.length === 0) throw new Error(`${folder} has no ${Object.keys(CHECKS).join(' or ')}.`);
  const home = mkdtempSync(join(tmpdir(), 'proxi-compare-'));
  const served = await Served.start([folder, '--store=neo4j', `--home=${home}`]);
  try {
    const { dataset } = await served.ask<{ dataset: { store: string } }>('{ dataset { store } }');
    console.log(`${basename(folder)}, from ${dataset.store}`);
    for (const [file, check] of present) {
      const checks = await check(served, readFileSync(join(folder, file), 'utf8'));
      for (const [what, passed] of checks.filter(([, all]) => all.length > 0)) {
        const isRight = passed.every(Boolean);
        console.log(
          `  ${isRight ? 'ok  ' : 'FAIL'} ${passed.filter(Boolean).length}/${passed.length} ${what}`,
        );
        if (!isRight) process.exitCode = 1;
      }
    }
  } finally {
    await served.stop();
    rmSync(home, { recursive: true });
  }
}

async function main(folders: string[]): Promise<void> {
  if (folders.length === 0) throw new Error('Usage: npm run compare -- FOLDER...');
  for (const folder of folders) await compare(folder);
}

void main(process.argv.slice(2));
