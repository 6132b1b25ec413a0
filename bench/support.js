const { statSync } = require('node:fs');
const { join } = require('node:path');
const { globSync } = require('tinyglobby');

const CHAINLINT = join(__dirname, '../bin/chainlint.js');

const chainlint = (...args) => [process.execPath, CHAINLINT, ...args];

/** The scripts that Git's `make test-chainlint` checks. */
function gitScripts(checkout) {
  const patterns = [
    't[0-9]*.sh',
    'lib-*.sh',
    'annotate-tests.sh',
    'perf/p[0-9]*.sh',
    'interop/i[0-9]*.sh',
  ];
  const scripts = globSync(patterns, { cwd: join(checkout, 't'), absolute: true }).sort();
  if (scripts.length === 0) throw new Error(`${checkout} is not a checkout of Git`);
  return scripts;
}

/** Every second script for two shares, and so on. */
function shareOf(scripts, shares) {
  return scripts.filter((_, index) => index % shares === 0);
}

function bySize(paths) {
  return paths.toSorted((left, right) => statSync(left).size - statSync(right).size);
}

function median(numbers) {
  return numbers.toSorted((left, right) => left - right)[numbers.length >> 1];
}

module.exports = { bySize, CHAINLINT, chainlint, gitScripts, median, shareOf };
