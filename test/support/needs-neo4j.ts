import { missingPrerequisiteSync } from '../../src/store/local/prerequisites';

const missing = missingPrerequisiteSync();

/** `describe` for tests that need a local Neo4j. Where none can run they are skipped, but fail under CI. */
export function describeWithNeo4j(name: string, body: () => void): void {
  if (missing === null) return describe(name, body);
  if (process.env.CI === 'true') {
    return test(name, () => {
      throw new Error(`These tests may not be skipped when CI=true. ${missing}`);
    });
  }
  // Jest would wrap console.warn in a stack trace.
  process.stderr.write(`Skipped "${name}". ${missing}\n`);
  test.skip(name, () => undefined);
}
