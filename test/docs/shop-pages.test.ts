import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';
import { runCommand } from '../support/command';
import { scratchFolder } from '../support/folders';

const EXAMPLE = /```sh\nproxi (.*)\n```\n\n```text\n([^`]*)```/g;

const shop = join(scratchFolder(), 'shop');
const argumentsOf = (line) => line.split(' ').map((word) => word.replace(/^shop\b/, shop));
beforeAll(() => runCommand(['generate', shop, '--shape', 'shop']));

describe.each(['worth.md', 'campaign.md'])('%s (WRITE_DOCS=1 rewrites its answers)', (name) => {
  const page = packageFile('docs', name);
  const examples = [...readFileSync(page, 'utf8').matchAll(EXAMPLE)].map(([whole, line, shown]) => [
    line,
    shown,
    whole,
  ]);

  test.each(examples)('proxi %s begins as shown', async (line, shown, whole) => {
    const { stdout } = await runCommand([...argumentsOf(line), '--store=memory']);
    // The page shows only the opening sentences of an explanation.
    const printed = line.startsWith('explain') ? stdout.replace(/^They last acted[^]*/m, '') : stdout;
    if (!process.env.WRITE_DOCS) return expect(printed).toBe(shown);
    const rewritten = whole.slice(0, -(shown.length + 3)) + printed + '```';
    writeFileSync(
      page,
      readFileSync(page, 'utf8').replace(whole, () => rewritten),
    );
  });
});
