import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { parse } from 'csv-parse/sync';
import type { Locator, Page } from 'playwright-core';
import { scratchFolder } from '../support/folders';

type Editor = Element & { CodeMirror: { getValue(): string } };

/** Every view polls this route, so a request for it may fall into any moment of a test, even one without a server. */
const POLLED = /\/dataset-upload\?/;

const tidy = (text: string) => text.replace(/\s+/g, ' ').trim();

export const whole = (value: number) => value.toLocaleString('en-US');

export const percent = (share: number) => `${(share * 100).toFixed(1)}%`;

export const day = (time: string) =>
  new Date(time).toLocaleDateString('en-GB', {
    day: 'numeric',
    month: 'short',
    year: 'numeric',
    timeZone: 'UTC',
  });

/** Such as "Beyond chance". */
export const verdictName = (verdict: string) =>
  verdict[0] + verdict.slice(1).toLowerCase().replaceAll('_', ' ');

/** One person's browser tab: what they can do and read there. */
export class Visitor {
  errors: string[] = [];
  readonly requests: string[] = [];

  constructor(readonly page: Page) {
    page.on('console', (message) => {
      const isMissedPoll = POLLED.test(message.location().url) && message.text().includes('net::ERR_');
      if (message.type() === 'error' && !isMissedPoll) this.errors.push(message.text());
    });
    page.on('pageerror', (error) => this.errors.push(String(error)));
    page.on('request', (request) => {
      const url = request.url();
      if (!/^(data|file):/.test(url) && !POLLED.test(url)) this.requests.push(url);
    });
  }

  /** For errors that a test brings about on purpose. At least one must have been logged. */
  expectErrors(pattern: RegExp): void {
    expect(this.errors).toContainEqual(expect.stringMatching(pattern));
    this.errors = this.errors.filter((error) => !pattern.test(error));
  }

  async open(address: string): Promise<void> {
    await this.page.goto(address);
    await this.settle();
  }

  /** Waits until nothing is loading. */
  async settle(): Promise<void> {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await this.page.waitForFunction(
      () =>
        document.querySelector('main, .CodeMirror') &&
        !document.querySelector('[aria-busy="true"], .chart:empty'),
    );
  }

  async click(target: Locator): Promise<void> {
    await target.click();
    await this.settle();
  }

  async fill(label: string, text: string): Promise<void> {
    await this.page.getByLabel(label, { exact: true }).fill(text);
    await this.settle();
  }

  async choose(label: string, option: string): Promise<void> {
    await this.page.getByLabel(label, { exact: true }).selectOption({ label: option });
    await this.settle();
  }

  async openScope(): Promise<void> {
    await this.click(this.page.getByRole('button', { name: 'Audience and period' }));
  }

  link(name: string | RegExp, within: Page | Locator = this.page): Locator {
    return within.getByRole('link', { name, exact: true }).first();
  }

  panel(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  rowsOf(table: string): Locator {
    return this.page.getByRole('table', { name: table, exact: true }).locator('tbody tr');
  }

  async texts(target: Locator): Promise<string[]> {
    return (await target.allInnerTexts()).map(tidy);
  }

  async text(selector: string): Promise<string> {
    return tidy(await this.page.locator(selector).innerText());
  }

  /** The text of a table's cells, row by row, without the cells that only hold a bar. */
  async cells(table: string, selector = 'th, td'): Promise<string[][]> {
    const rows = await this.rowsOf(table).all();
    return Promise.all(rows.map(async (row) => (await this.texts(row.locator(selector))).filter(Boolean)));
  }

  async figures(): Promise<Record<string, string>> {
    const values = await this.texts(this.page.locator('.figure-value'));
    return Object.fromEntries(
      (await this.texts(this.page.locator('.figures dt'))).map((name, at) => [name, values[at]]),
    );
  }

  async download(link: Locator): Promise<Record<string, string>[]> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), link.click()]);
    return parse(readFileSync(await download.path()), { bom: true, columns: true });
  }

  /** Saves the view's report, and gives the file's address. */
  async saveReport(): Promise<string> {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.page.getByRole('button', { name: 'Save a report' }).click(),
    ]);
    const path = join(scratchFolder(), download.suggestedFilename());
    await download.saveAs(path);
    return pathToFileURL(path).href;
  }

  /** Runs the explorer's open tab. An editor draws only the lines in view, so its text is read from inside it. */
  async runQuery() {
    await this.page.locator('.graphiql-query-editor .CodeMirror').waitFor();
    await this.page.getByRole('button', { name: /^Execute query/ }).click();
    const result = await this.page.waitForFunction(() =>
      document.querySelector<Editor>('.result-window .CodeMirror')?.CodeMirror.getValue(),
    );
    return JSON.parse((await result.jsonValue())!);
  }

  async seriousViolations(): Promise<string[]> {
    await this.page.evaluate(axe.source);
    const { violations } = (await this.page.evaluate(
      `axe.run({ resultTypes: ['violations'] })`,
    )) as axe.AxeResults;
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
  }

  /** How many pixels the page is wider than its window. */
  overflow(): Promise<number> {
    return this.page.evaluate(
      () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
    );
  }
}
