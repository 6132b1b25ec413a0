const { repository } = require('../helpers/repository');
const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');

const plain = (...lines) => ['#!/bin/sh', 'set -e', ...lines, ''].join('\n');
const FAULTY = plain('! frob show a', 'frob verify');

test('--list-files prints three fields a file, whatever its name, and checks nothing', () => {
  const folder = scratch({ 'tests/a\tb.sh': FAULTY, 'ci/deploy.sh': FAULTY, '.git/HEAD': '' });
  const { status, stdout } = folder.run(['--list-files']);
  expect(status).toBe(0);
  expect(stdout.split('\n').map((line) => line.split('\t'))).toEqual([
    ['skipped', 'ci/deploy.sh', expect.stringMatching(/./)],
    ['test', 'tests/a\\tb.sh', expect.stringContaining('set -e')],
    [''],
  ]);
  expect(folder.run(['--list-files', 'gone']).status).toBe(2);
});

test('--strict gives 2, with its reason, where no test was read or a library is missing', () => {
  const folder = scratch({
    'tests/kit.sh': 'helper () { frob; }\n',
    'tests/a.sh': plain('frob a'),
    'tests/b.sh': plain('. ./frob-kit.sh', 'frob a'),
    'other/kit.sh': 'helper () { frob; }\n',
  });
  const strict = (...args) => folder.run(['--strict', '--quiet', '--exit-zero', ...args]);
  expect(strict('tests/a.sh')).toMatchObject({ status: 0, stderr: '' });
  expect(strict('other')).toMatchObject({ status: 2, stderr: expect.stringContaining('no test') });
  expect(strict('tests')).toMatchObject({ status: 2, stderr: expect.stringContaining('frob-kit') });
  expect(folder.run(['tests']).status).toBe(0);
});

test('extraScripts adds places to the guess', () => {
  const folder = scratch({ 'tests/a.sh': FAULTY, 'ci/smoke.sh': FAULTY, '.git/HEAD': '' });
  expect(folder.places([])).toEqual(['tests/a.sh:3 errexit']);
  folder.write('.chainlint.json', '{"extraScripts": ["ci"]}');
  expect(folder.places([])).toEqual(['ci/smoke.sh:3 errexit', 'tests/a.sh:3 errexit']);
});

test('what Git ignores is left out with no argument, or by option or setting; options win', () => {
  const repo = repository({ 't/a.sh': CLEAN, '.gitignore': 'build/\n' });
  repo.write('build/b.sh', BROKEN);
  const statusOf = (...args) => repo.run(args).status;
  expect([statusOf(), statusOf('--no-gitignore')]).toEqual([0, 1]);
  expect([statusOf('.'), statusOf('--gitignore', '.')]).toEqual([1, 0]);
  repo.write('.chainlint.json', '{"gitignore": true}');
  expect([statusOf('.'), statusOf('--no-gitignore', '.')]).toEqual([0, 1]);
});

test('after --only-tests, a file whose name starts with a dash is a file', () => {
  const folder = scratch({ '-a.sh': BROKEN });
  expect(folder.run(['--only-tests', '--format=gcc', '-a.sh']).stdout).toMatch(/-a\.sh:2:2: error/);
});
