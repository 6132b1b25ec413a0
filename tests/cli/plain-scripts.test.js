const { BROKEN, scratch } = require('../helpers/scratch');

const FAULT = '! frob show a\nfrob verify\n';
const GUARDED = `#!/bin/sh\nset -e\n${FAULT}`;
const repository = (files) => scratch({ '.git/HEAD': '', ...files });
const flagged = (files, args = ['.']) =>
  repository(files)
    .places(args)
    .map((place) => place.split(':')[0]);
const report = (files) => JSON.parse(repository(files).run(['--format=json', '.']).stdout);
const rules = (files) => report(files).findings.map(({ rule }) => rule);

describe('which scripts are tests', () => {
  test.each([
    't/a.sh',
    'tests/unit/a.sh',
    'src/integration-tests/a.sh',
    'e2e/a.sh',
    'tools/release_test.sh',
    'tools/test01.sh',
    'tests/smoke',
    'tests/a.test',
    'tests/a.bash',
    'tests/a.ksh',
    'tests/a.frobtest',
    'tests/upgrade-from-1.2',
    'tests/install reads package.json',
  ])('%s is one', (path) => expect(flagged({ [path]: GUARDED })).toEqual([path]));

  test.each([
    'tools/release.sh',
    'latest/a.sh',
    'tests/fixtures/a.sh',
    'tools/release',
    'tests/a.txt',
    'tests/a.sh.orig',
    'tests/a~',
    'tests/data/a.sh',
    'tests/mocks/curl',
    'third_party/kit/tests/a.sh',
  ])('%s is none', (path) => expect(flagged({ [path]: GUARDED, 'a.sh': '' })).toEqual([]));

  test('the place is judged from the root of the repository', () => {
    const folder = scratch({ 'tests/clone/.git': '', 'tests/clone/a.sh': GUARDED });
    expect(folder.places(['tests'])).toEqual([]);
  });

  test('the setting takes the place of the guess', () => {
    const files = { 'tests/a.sh': GUARDED, 'checks/b.run': GUARDED };
    const using = (scripts) =>
      flagged({ ...files, '.chainlint.json': JSON.stringify({ scripts }) });
    expect([using(['checks']), using([])]).toEqual([['checks/b.run'], []]);
  });

  test('a script that does not parse gets a finding, and the others are still checked', () => {
    const files = { 'tests/a': '#!/bin/sh\nif\n', 'tests/b': GUARDED };
    expect(flagged(files)).toEqual(['tests/a', 'tests/b']);
  });

  test('a helper of Bats tests is none, though it says set -e', () => {
    const files = {
      'test/lib/kit.sh': `set -e\nmkdir -p work\nunused () {\n${FAULT}}\n`,
      'test/unit/a.bats': 'load ../lib/kit.sh\n@test a { frob; }\n',
    };
    expect(flagged(files)).toEqual([]);
  });

  test('one run mixes the three kinds, and --compat knows only one', () => {
    const files = { 't/a.bats': `@test a {\n${FAULT}}\n`, 't/b.sh': GUARDED, 't/c.sh': BROKEN };
    expect(flagged(files)).toEqual(['t/a.bats', 't/b.sh', 't/c.sh']);
    expect(flagged(files, ['--compat', 't/b.sh', 't/c.sh'])).toEqual(['t/c.sh']);
  });
});

describe('set -e', () => {
  test.each([
    '#!/bin/sh -eu',
    '#!/usr/bin/env -S bash -x -e',
    'set -o pipefail -o errexit',
    'set -xeuo pipefail',
    'shopt -so errexit',
    'start () { set -e; }; start',
    'try () { set +e; frob; set -e; }; try',
    '. "$(dirname "$0")/../lib/common.sh"',
    '. test/lib/common.sh',
    '. lib/common',
    '. common.sh',
  ])('comes from %s', (line) => {
    const files = { 'test/lib/common.sh': 'set -e\n', 'test/shell/a.sh': `${line}\n${FAULT}` };
    expect(rules(files)).toEqual(['errexit']);
  });

  test.each([
    'set -ux',
    'set -- -e',
    '( set -e; frob )',
    'never () { set -e; }',
    'cat >inner <<EOF\nset -e\nEOF',
    '. ./for-a-moment.sh',
  ])('does not come from %j', (line) => {
    const files = {
      't/for-a-moment.sh': 'set -e\nset +e\n',
      't/a.sh': `#!/bin/sh\n${line}\n${FAULT}`,
    };
    expect(rules(files)).not.toContain('errexit');
  });

  test('comes from the subshell of a runner, for a bare file that the setting lists', () => {
    const files = {
      run: '#!/bin/sh\nfor each in tests/*; do\n( set -e; . $each ) >log\ndone\n',
      'tests/00drop': FAULT,
    };
    expect(flagged({ ...files, '.chainlint.json': '{"scripts": ["tests"]}' })).toEqual([
      'tests/00drop',
    ]);
  });

  test('comes from a runner, for the files that it may source', () => {
    const suite = `test_drop () {\n${FAULT}frob "$from_runner"\n}\n`;
    const folder = repository({
      'test/main.sh': '#!/bin/sh -e\nfor file in suites/*.sh; do . "$file"; done\n',
      'test/suites/drop.sh': suite,
      'test/other/drop.sh': `test_drop () {\n${FAULT}}\n`,
      'test/suites/program.sh': `#!/bin/sh\n${FAULT}`,
    });
    expect(folder.places(['.'])).toEqual([
      'test/suites/drop.sh:2 errexit',
      'test/suites/program.sh:2 unchecked',
    ]);
  });
});

test.each([
  ['a script', GUARDED, 1, null],
  ['titled blocks', `begin_test 'one'\n(\nset -e\n${FAULT})\nbegin_test two\n( frob )\n`, 2, 'one'],
  ['functions', `set -e\ntest_one () {\n${FAULT}}\ntest_two () { frob; }\n`, 2, 'test_one'],
  ['functions that it calls', `set -e\ntest_one () {\n${FAULT}}\ntest_one\n`, 1, null],
])('the tests of %s', (_, text, tests, title) => {
  const { summary, findings } = report({ 't/a.sh': text });
  expect([summary.tests, findings.map(({ test }) => test)]).toEqual([tests, [title]]);
});

test('--fix repairs one, and a comment silences one', () => {
  const silenced = GUARDED.replace('show a', 'show a # chainlint disable=errexit');
  const folder = repository({ 't/a.sh': GUARDED, 't/b.sh': silenced });
  expect(folder.run(['--fix', 't']).status).toBe(0);
  expect(folder.read('t/a.sh')).toBe(GUARDED.replace('show a', 'show a || false'));
  expect(folder.read('t/b.sh')).toBe(silenced);
});

describe('the note that no test was found', () => {
  const noteOn = (files) => repository(files).run(['.']).stderr;
  const bare = `#!/bin/sh\n${FAULT}`;
  const declaring = `${bare}my_test 'a title' 'frob && frob'\n`;

  test('names no function that one script in many calls', () => {
    const files = Object.fromEntries([1, 2, 3, 4].map((each) => [`t/${each}.sh`, bare]));
    expect(repository({ ...files, 't/5.sh': declaring }).run(['--format=gcc', '.']).stderr).toBe(
      '',
    );
  });

  test('names a function that the scripts call', () => {
    expect(noteOn({ 't/a.sh': declaring })).toContain('--test-functions my_test');
  });

  test('names the setting for scripts that lie elsewhere', () => {
    expect(noteOn({ 'checks/a.sh': GUARDED })).toContain('"extraScripts"');
  });
});

test.each([
  ['Makefile.am', 'TESTS_ENVIRONMENT = package=$(package) ./run\n', []],
  ['Makefile', 'export package\n', []],
  ['meson.build', "env.set('package', 'frob')\n", []],
  ['meson.build', "test('a', a, env: {'package': 'frob'})\n", []],
  ['CMakeLists.txt', 'set_tests_properties(a PROPERTIES ENVIRONMENT "package=frob")\n', []],
  ['Makefile', 'package = frob\n', ['tests/a.sh']],
])('a variable may come from %s: %j', (name, text, expected) => {
  const script = '#!/bin/sh\nset -e\nfrob build "$package"\n';
  expect(flagged({ 'tests/a.sh': script, [`tests/${name}`]: text })).toEqual(expected);
});
