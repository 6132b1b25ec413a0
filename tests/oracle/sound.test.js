// A test that is sound passes before `--fix`, and must pass after it.
const { join } = require('node:path');
const { DATA_RULES, fix } = require('../helpers/core');
const { ROOT, scratch } = require('../helpers/scratch');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');
const { FORMS, sampleTests } = require('./sound-grammar');

const FIXTURE = join(__dirname, 'sound.sh');
const BATS = join(ROOT, 'node_modules/bats/bin/bats');
const BATCH = 30;

function failingScripts(scripts, shell) {
  const folder = scratch(Object.fromEntries(scripts.map((text, index) => [`${index}.sh`, text])));
  const { status, stdout } = folder.exec(shell, [FIXTURE, ...scripts.map((_, at) => `${at}.sh`)]);
  expect(status).toBe(0);
  return (stdout.match(/\d+/g) ?? []).map((index) => scripts[index]);
}

function failingBatsTests(tests) {
  const numbered = tests.map((text, index) => text.replace('"case"', `"${index}"`));
  const setUp = `setup () { set --; . "${FIXTURE}"; }\n`;
  const folder = scratch({ 'sound.bats': setUp + numbered.join('') });
  const { stdout } = folder.exec('bash', [BATS, '--tap', 'sound.bats']);
  const passed = new Set(stdout.match(/(?<=^ok \d+ )\d+/gm));
  // Or a run that was cut short would pass for broken tests.
  expect(stdout.match(/^(?:not )?ok /gm)).toHaveLength(tests.length);
  return tests.filter((_, index) => !passed.has(String(index)));
}

function failing(tests, { shell, isBats }) {
  const failed = [];
  for (let start = 0; start < tests.length; start += BATCH) {
    const batch = tests.slice(start, start + BATCH);
    failed.push(...(isBats ? failingBatsTests(batch) : failingScripts(batch, shell)));
  }
  return failed;
}

test.each(Object.entries(FORMS))(
  'no repair breaks a sound test: %s',
  (name, form) => {
    const tests = sampleTests(form, runParameters(form.isBats ? 8 : 30));
    expect(failing(tests, form)).toEqual([]);
    const repaired = tests
      .map((text) => fix(text, { disable: DATA_RULES, ...form.options }))
      .filter((text, index) => text !== tests[index]);
    expect(failing(repaired, form)).toEqual([]);
    // Or it would show little.
    expect(repaired.length).toBeGreaterThan(tests.length / 5);
    tellIfLong({ name, tests: tests.length, repaired: repaired.length });
  },
  NO_TIMEOUT,
);
