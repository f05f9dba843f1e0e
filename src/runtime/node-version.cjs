// This file is plain JavaScript without dependencies, because it runs before they are installed and on any old Node.

/**
 * Returns null if package.json's `engines` allows this Node, or else a sentence that says which version to install.
 * Each alternative in `engines` must have the form `^VERSION` or `>=VERSION`.
 * @param {string} version
 */
function nodeVersionProblem(version = process.versions.node) {
  /** @type {string} */
  const range = JSON.parse(require('fs').readFileSync(require.resolve('../../package.json'), 'utf8')).engines
    .node;
  const [major, minor] = version.split('.').map(Number);
  const names = [];
  for (const alternative of range.split(' || ')) {
    const [leastMajor, leastMinor] = alternative.replace(/^\D+/, '').split('.').map(Number);
    const isOpenEnded = alternative.startsWith('>=');
    if (major === leastMajor ? minor >= leastMinor : isOpenEnded && major > leastMajor) return null;
    names.push(`${leastMajor}.${leastMinor}${isOpenEnded ? ' or later' : ` to ${leastMajor}.x`}`);
  }
  return `Proxi needs Node ${names.join(', or ')}, but this is Node ${version}. Install one from https://nodejs.org.`;
}

module.exports = { nodeVersionProblem };
