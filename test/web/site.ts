import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { settingsFor } from '../support/command';
import { folderOf } from '../support/folders';
import { emptyNeo4j } from '../support/stores';
import { launchChromium } from './needs-chromium';
import { Visitor } from './visitor';

interface SiteOptions {
  /** A dataset by file name; the demo if left out. */
  files?: Parameters<typeof folderOf>[0];
  token?: string;
  /** The server keeps its data in Neo4j, and not in memory. */
  onNeo4j?: boolean;
}

const urlPrintedBy = (server: ChildProcess) =>
  new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (text: Buffer) => {
      const url = /Page +(\S+)\/\n/.exec((output += text))?.[1];
      if (url) resolve(url);
    };
    server.stdout!.on('data', read);
    server.stderr!.on('data', read);
    server.on('exit', () => reject(new Error(`proxi serve ended early:\n${output}`)));
  });

/**
 * A real `proxi serve` and a real browser, for the tests of one `describe`. A test fails if one of its pages
 * logs an error that the test did not expect, or asks anything of another host.
 */
export function useSite({ files, token, onNeo4j }: SiteOptions = {}) {
  let scratch: string;
  let server: ChildProcess;
  let browser: Browser;
  let url: string;
  const visitors: Visitor[] = [];

  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'proxi-web-'));
    const neo4j = onNeo4j ? settingsFor(await emptyNeo4j()) : {};
    const flags = [...(onNeo4j ? [] : ['--store', 'memory']), '--port', '0', '--home', join(scratch, 'home')];
    server = spawn(
      process.execPath,
      [join(__dirname, '../../dist/cli/main.js'), 'serve', ...(files ? [folderOf(files)] : []), ...flags],
      {
        env: { PROXI_LOG_LEVEL: 'error', PROXI_READ_TOKEN: token, ...neo4j },
      },
    );
    url = await urlPrintedBy(server);
    browser = await launchChromium();
  });

  afterEach(async () => {
    const done = visitors.splice(0);
    for (const { page } of done) await page.context().close();
    expect(done.flatMap((visitor) => visitor.errors)).toEqual([]);
    const requests = done.flatMap((visitor) => visitor.requests);
    expect(requests.filter((request) => !request.replace(/^blob:/, '').startsWith(`${url}/`))).toEqual([]);
  });

  async function stopServer() {
    if (server.kill()) await once(server, 'exit');
  }

  afterAll(async () => {
    await browser?.close();
    await stopServer();
    rmSync(scratch, { recursive: true });
  });

  /** A fresh browser profile, on no page yet. */
  async function newVisitor(options?: BrowserContextOptions): Promise<Visitor> {
    // Far from UTC, so that any use of local time shows.
    const context = await browser.newContext({
      baseURL: url,
      locale: 'en-US',
      timezoneId: 'Pacific/Auckland',
      ...options,
    });
    const visitor = new Visitor(await context.newPage());
    visitors.push(visitor);
    return visitor;
  }

  return {
    newVisitor,
    stopServer,

    async visit(address: string, options?: BrowserContextOptions): Promise<Visitor> {
      const visitor = await newVisitor(options);
      await visitor.open(address);
      return visitor;
    },

    /** Asks the API directly, for the numbers that the page should show. */
    async ask(query: string, variables = {}) {
      const response = await fetch(`${url}/graphql`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
        body: JSON.stringify({ query, variables }),
      });
      const { data, errors } = await response.json();
      expect(errors).toBeUndefined();
      return data;
    },
  };
}
