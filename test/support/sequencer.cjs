const { readFileSync } = require('node:fs');
const Sequencer = require('@jest/test-sequencer').default;

const usesNeo4j = ({ path }) => /describeWithNeo4j|describeEachStore/.test(readFileSync(path, 'utf8'));

/**
 * Starts the slowest files first, so that no worker is left alone with a long file at the end. Jest does so once it
 * has timed every file. Until then it would go by size, and the use of Neo4j is a better guess.
 */
module.exports = class extends Sequencer {
  sort(tests) {
    const sorted = super.sort(tests);
    if (sorted.every(({ duration }) => duration !== undefined)) return sorted;
    return [...sorted.filter(usesNeo4j), ...sorted.filter((test) => !usesNeo4j(test))];
  }
};
