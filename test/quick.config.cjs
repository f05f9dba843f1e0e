// `npm run test:quick` runs Jest with these settings. It also skips every suite that needs another program, such
// as Neo4j, PostgreSQL or a browser, because test/support/describe-unless-missing.ts reads this variable.
process.env.TEST_QUICK = 'true';

module.exports = {
  ...require('../package.json').jest,
  rootDir: '..',
  testPathIgnorePatterns: [
    // These tests spend their time on starting processes and threads.
    '<rootDir>/test/(cli|library|publish|store/local|web)/',
    '<rootDir>/test/server/(uploads|work)',
    // A file whose name starts with one of these words tests with much data.
    '/(large|long)-[^/]*$',
  ],
};
