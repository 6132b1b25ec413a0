const { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } = require('node:fs');
const { BROKEN, CLEAN, REPAIRED, scratch } = require('../helpers/scratch');

const UNREPAIRABLE = "test_expect_success 'by hand' 'test always'\n";

test('--fix repairs, says that the test now checks, and then has nothing to do', () => {
  const folder = scratch({ 'a.sh': BROKEN });
  expect(folder.run(['--fix', 'a.sh'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr:
      'chainlint: repaired 1 finding in 1 script; a repaired test may now fail, because it now checks\n',
  });
  expect(folder.read('a.sh')).toBe(REPAIRED);
  const { ino } = statSync(folder.path('a.sh'));
  expect(folder.run(['--fix', 'a.sh'])).toMatchObject({ status: 0, stderr: '' });
  expect(statSync(folder.path('a.sh')).ino).toBe(ino);
});

test('--fix reports what is left', () => {
  const folder = scratch({ 'a.sh': BROKEN + UNREPAIRABLE });
  expect(folder.run(['--fix', '--format=gcc', 'a.sh'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a\.sh:5:.*\[vacuous\]\n$/),
  });
  expect(folder.read('a.sh')).toBe(REPAIRED + UNREPAIRABLE);
});

test('--fix keeps the mode, and a symlink', () => {
  const folder = scratch({ 'real/a.sh': BROKEN });
  chmodSync(folder.path('real/a.sh'), 0o751);
  symlinkSync('real/a.sh', folder.path('link.sh'));
  folder.run(['--fix', '-j2', 'link.sh']);
  expect(folder.read('real/a.sh')).toBe(REPAIRED);
  expect(statSync(folder.path('real/a.sh')).mode & 0o777).toBe(0o751);
  expect(lstatSync(folder.path('link.sh')).isSymbolicLink()).toBe(true);
});

test('a write that fails half-way leaves the old file whole, and no other', () => {
  const text = BROKEN.repeat(500);
  const folder = scratch({ 'a.sh': text });
  const { status, stderr } = folder.shell('ulimit -f 1; trap "" XFSZ; chainlint --fix a.sh');
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('a.sh: not repaired: file too large'),
  ]);
  expect([folder.read('a.sh'), readdirSync(folder.directory)]).toEqual([text, ['a.sh']]);
});

test('a script that does not parse is left as it is', () => {
  const text = `${BROKEN}if probe\n`;
  const folder = scratch({ 'a.sh': text });
  expect(folder.run(['--fix', 'a.sh']).status).toBe(1);
  expect(folder.read('a.sh')).toBe(text);
});

test.each([
  [BROKEN, REPAIRED, 0],
  [CLEAN, CLEAN, 0],
  [UNREPAIRABLE, UNREPAIRABLE, 1],
])('--fix hands %j back from standard input', (input, stdout, status) => {
  expect(scratch().run(['--fix', '-'], { input })).toMatchObject({ stdout, status });
});

test('--diff prints a patch, exits 1 and writes nothing', () => {
  const folder = scratch({ 't/a.sh': BROKEN, 'clean.sh': CLEAN });
  expect(folder.run(['--diff', './t/a.sh'])).toMatchObject({
    status: 1,
    stdout:
      "--- a/t/a.sh\n+++ b/t/a.sh\n@@ -1,4 +1,4 @@\n test_expect_success 'broken' '\n-\ta\n+\ta &&\n \tb\n '\n",
  });
  expect(folder.read('t/a.sh')).toBe(BROKEN);
  expect(folder.run(['--diff', 'clean.sh'])).toMatchObject({ status: 0, stdout: '' });
});

test('git applies a patch for odd names, and for thousands of repairs', () => {
  const files = { 'two words.sh': 1, 'é"\t.sh': 1, 'many.sh': 3000 };
  const folder = scratch();
  for (const [name, copies] of Object.entries(files)) folder.write(name, BROKEN.repeat(copies));
  expect(folder.shell('chainlint --diff . | git apply').status).toBe(0);
  for (const [name, copies] of Object.entries(files)) {
    expect(folder.read(name)).toBe(REPAIRED.repeat(copies));
  }
});

test('git applies a patch made in a subdirectory of its repository', () => {
  const folder = scratch({ 't/a.sh': BROKEN });
  folder.shell('git init -q . && cd t && chainlint --diff a.sh | git apply');
  expect(folder.read('t/a.sh')).toBe(REPAIRED);
});
