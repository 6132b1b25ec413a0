const { join } = require('node:path');
const fc = require('fast-check');
const { fix, lint } = require('../helpers/core');
const { ROOT, scratch } = require('../helpers/scratch');
const { batsTest, writeBatsFile } = require('./bats-grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const MODULES = join(ROOT, 'node_modules');
const TESTS_IN_A_FILE = 50;
const folder = scratch();

/** The numbers of the tests that pass, and of those that fail, with the check `failing` going wrong. */
function runBats(text, failing) {
  folder.write('generated.bats', text);
  const args = [
    join(MODULES, 'bats/bin/bats'),
    '--tap',
    '--filter',
    failing ? `<${failing}>` : '.',
    'generated.bats',
  ];
  const { stdout } = folder.exec('bash', args, { env: { FAIL: String(failing), MODULES } });
  const numbers = (pattern) => Array.from(stdout.matchAll(pattern), ([, number]) => number);
  const [passed, failed] = [/^ok \d+ (\d+)/gm, /^not ok \d+ (\d+)/gm].map(numbers);
  // A run that was cut short would pass for one in which Bats noticed every failure.
  expect(stdout).toMatch(new RegExp(`^1\\.\\.${passed.length + failed.length}$`, 'm'));
  return { passed, failed };
}

/** The checks, as `TEST/N`, whose failure Bats does not notice. */
function unnoticed(text, tests) {
  const { passed, failed } = runBats(text, 0);
  expect({ text, passed: passed.length, failed }).toEqual({ text, passed: tests, failed: [] });
  const checks = [];
  for (let check = 1; text.includes(`<${check}>`); check++) {
    checks.push(...runBats(text, check).passed.map((number) => `${number}/${check}`));
  }
  return checks.sort();
}

function reported(text) {
  const lines = text.split('\n');
  return [
    ...new Set(
      lint(text).map(({ line }) => /# (\S+)$/.exec(lines[line - 1])?.[1] ?? lines[line - 1]),
    ),
  ].sort();
}

test(
  'Bats agrees with every verdict and every repair',
  () => {
    const tests = fc.sample(batsTest, runParameters(50));
    const tally = { tests: tests.length, checks: 0, unnoticed: 0, repaired: 0 };
    const rules = new Set();
    for (let start = 0; start < tests.length; start += TESTS_IN_A_FILE) {
      const batch = tests.slice(start, start + TESTS_IN_A_FILE);
      const text = writeBatsFile(batch);
      const [before, after] = [text, fix(text)].map((version) => {
        const checks = unnoticed(version, batch.length);
        expect({ version, checks: reported(version) }).toEqual({ version, checks });
        return checks.length;
      });
      expect(lint(fix(text)).filter(({ fixable }) => fixable)).toEqual([]);
      for (const { rule } of lint(text)) rules.add(rule);
      tally.checks += text.match(/# \d+\/\d+$/gm).length;
      tally.unnoticed += before;
      tally.repaired += before - after;
    }
    expect(rules).toEqual(new Set(['errexit', 'run', 'stale', 'vacuous']));
    tellIfLong(tally);
  },
  NO_TIMEOUT,
);
