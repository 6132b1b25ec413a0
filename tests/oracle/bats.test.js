const { join } = require('node:path');
const fc = require('fast-check');
const { fix, lint } = require('../helpers/core');
const { ROOT, scratch } = require('../helpers/scratch');
const { batsTest, writeBatsFile } = require('./bats-grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const MODULES = join(ROOT, 'node_modules');
const BATS = process.env.CHAINLINT_BATS ?? join(MODULES, 'bats/bin/bats');
const TESTS_IN_A_FILE = 25;
const folder = scratch();

/** The numbers of those of some tests that pass, and that fail, with the check `failing` going wrong. */
function runBats(text, tests, failing) {
  folder.write('generated.bats', text);
  const filter = `^(${tests.join('|')})( .*)?${failing ? `<${failing}>` : '$'}`;
  const args = [BATS, '--tap', '--filter', filter, 'generated.bats'];
  const { stdout } = folder.exec('bash', args, { env: { FAIL: String(failing), MODULES } });
  const numbers = (pattern) => Array.from(stdout.matchAll(pattern), ([, number]) => number);
  const [passed, failed] = [/^ok \d+ (\d+)/gm, /^not ok \d+ (\d+)/gm].map(numbers);
  // A run that was cut short would pass for one in which Bats noticed every failure.
  expect(stdout).toMatch(new RegExp(`^1\\.\\.${passed.length + failed.length}$`, 'm'));
  return { passed, failed };
}

/** The checks of some tests, as `TEST/N`, whose failure Bats does not notice. */
function unnoticed(text, tests) {
  if (tests.length === 0) return [];
  expect({ text, ...runBats(text, tests, 0) }).toEqual({ text, passed: tests, failed: [] });
  const checks = [];
  for (let check = 1; tests.some((each) => text.includes(`# ${each}/${check}\n`)); check++) {
    checks.push(...runBats(text, tests, check).passed.map((number) => `${number}/${check}`));
  }
  return checks;
}

const testOf = (check) => check.split('/')[0];

function reported(text, isWanted = () => true) {
  const lines = text.split('\n');
  return [
    ...new Set(
      lint(text)
        .filter(isWanted)
        .map(({ line }) => /# (\S+)$/.exec(lines[line - 1])?.[1] ?? lines[line - 1]),
    ),
  ].sort();
}

test(
  'Bats agrees with every verdict and every repair',
  () => {
    const tests = fc.sample(batsTest, runParameters(14));
    const tally = { tests: tests.length, checks: 0, unnoticed: 0, repaired: 0 };
    const rules = new Set();
    for (let start = 0; start < tests.length; start += TESTS_IN_A_FILE) {
      const batch = tests.slice(start, start + TESTS_IN_A_FILE);
      const text = writeBatsFile(batch);
      const all = Array.from(text.matchAll(/^@test "(\d+)/gm), ([, number]) => number);
      expect(all).toHaveLength(batch.length);
      const before = unnoticed(text, all).sort();
      expect({ text, checks: reported(text) }).toEqual({ text, checks: before });
      // Only the tests that have a repair need run again.
      const repaired = fix(text);
      const touched = reported(text, ({ fixable }) => fixable).map(testOf);
      const after = [
        ...before.filter((check) => !touched.includes(testOf(check))),
        ...unnoticed(
          repaired,
          all.filter((number) => touched.includes(number)),
        ),
      ].sort();
      expect({ repaired, checks: reported(repaired) }).toEqual({ repaired, checks: after });
      expect(lint(fix(text)).filter(({ fixable }) => fixable)).toEqual([]);
      for (const { rule } of lint(text)) rules.add(rule);
      tally.checks += text.match(/# \d+\/\d+$/gm).length;
      tally.unnoticed += before.length;
      tally.repaired += before.length - after.length;
    }
    expect(rules).toEqual(new Set(['errexit', 'run', 'stale', 'vacuous']));
    tellIfLong(tally);
  },
  NO_TIMEOUT,
);
