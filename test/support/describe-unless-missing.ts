import { isQuickRun } from './quick';

/**
 * Returns a `describe` for tests that need another program. If `missing` says that the program is not installed,
 * the tests are skipped, or fail under CI. A quick run always skips them.
 */
export function describeUnlessMissing(missing: string | null): (name: string, body: () => void) => void {
  return (name, body) => {
    if (isQuickRun) return test.skip(name, () => undefined);
    if (missing === null) return describe(name, body);
    if (process.env.CI === 'true') {
      return test(name, () => {
        throw new Error(`These tests may not be skipped when CI=true. ${missing}`);
      });
    }
    // Jest would wrap console.warn in a stack trace.
    process.stderr.write(`Skipped "${name}". ${missing}\n`);
    test.skip(name, () => undefined);
  };
}
