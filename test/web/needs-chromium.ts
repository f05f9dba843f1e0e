import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { describeUnlessMissing } from '../support/describe-unless-missing';
import { refuseInQuickRun } from '../support/quick';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const { CHROMIUM, PATH = '' } = process.env;
const candidates = CHROMIUM
  ? [CHROMIUM]
  : PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = candidates.find((path) => existsSync(path));
const missing = CHROMIUM
  ? `CHROMIUM is set to ${CHROMIUM}, which does not exist.`
  : 'No Chromium is on PATH. Install one, or set CHROMIUM to its path.';

// Or Chromium keeps calling its maker's servers.
const OFFLINE = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function launchChromium(): Promise<Browser> {
  refuseInQuickRun('Chromium', 'describeWithChromium');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...OFFLINE] });
}

/** `describe` for tests that need a browser. */
export const describeWithChromium = describeUnlessMissing(executablePath ? null : missing);
