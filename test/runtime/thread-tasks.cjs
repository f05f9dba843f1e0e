const { ProxiError } = require('../../dist/model/errors');
const { sharedIntegers } = require('../../dist/runtime/shared-memory');
const { taskHandler } = require('../../dist/runtime/thread-pool');

module.exports = taskHandler({
  double: (numbers) => numbers.map((number) => 2 * number),
  allocate: sharedIntegers,
  refuse() {
    throw new ProxiError('BUSY', 'Not now.');
  },
  fail() {
    throw new RangeError('Too far.');
  },
  die: () => process.exit(1),
  spin() {
    for (;;);
  },
});
