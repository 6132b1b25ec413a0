const { symlinkSync } = require('node:fs');
const { BROKEN, scratch } = require('../helpers/scratch');

const FAULT = '! frob show a\nfrob verify\n';
const GUARDED = `#!/bin/sh\nset -e\n${FAULT}`;
const SOUND = '#!/bin/sh\nfrob verify\n';
const repository = (files) => scratch({ '.git/HEAD': '', ...files });
const flagged = (folder, args = ['.'], options) =>
  folder.places(args, options).map((place) => place.split(':')[0]);
const listing = (folder, args = ['.']) =>
  folder
    .run(['--list-files', ...args])
    .stdout.split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
const tests = (files) =>
  listing(repository(files)).flatMap(([kind, path]) => (kind === 'test' ? path : []));

describe('a script is known by its #! line', () => {
  test.each([
    `\ufeff${SOUND}`,
    '#! /usr/bin/env -S bash -x\nfrob\n',
    '#!/bin/ksh93 -p\nfrob\n',
    '#!/bin/busybox sh\nfrob\n',
    '#!@SHELL@\nfrob\n',
    SOUND.replaceAll('\n', '\r\n'),
    Buffer.from(`\ufeff${SOUND}`, 'utf16le'),
  ])('in spelling %#', (text) => expect(tests({ 'tests/check': text })).toEqual(['tests/check']));

  test.each(['t/t0001-a', 't/a.test', 'checks/a.test'])('the sharness script %s', (path) => {
    const folder = repository({ [path]: `#!/bin/sh\ntest_description=a\n${BROKEN}`, 'a.sh': '' });
    expect([flagged(folder), flagged(folder, ['--compat', '.'])]).toEqual([[path], []]);
  });
});

describe('a file with no #! line and no ending', () => {
  const runner = (glob) => `#!/bin/sh\nfor each in ${glob}; do\n(set -e; . "$each")\ndone\n`;

  test("is a test where a runner's glob matches it", () => {
    const files = { run: runner('tests/[0-9]*'), 'tests/01a': 'frob a\n', 'tests/list': 'a\n' };
    expect(tests(files)).toEqual(['tests/01a']);
  });

  test('is a test where a runner may source it, if it reads as shell', () => {
    const files = { run: runner('$(pick tests)'), 'tests/a': FAULT, 'tests/plan': 'Write more.\n' };
    expect(tests(files)).toEqual(['tests/a']);
  });

  test('is a library where such a test sources it', () => {
    const folder = repository({
      run: runner('tests/[0-9]*'),
      'tests/01a': '. tests/kits/names\nhelper\n',
      'tests/kits/names': 'helper () { frob; }\n',
    });
    expect(listing(folder, ['tests']).map(([kind]) => kind)).toEqual(['test', 'library']);
  });

  test('is a test where a Makefile hands it to a shell', () => {
    expect(tests({ Makefile: 'all:\n\tsh tests/a\n', 'tests/a': 'frob a\n' })).toEqual(['tests/a']);
  });

  test('takes no note beside it along, and no settings file', () => {
    const others = {
      'tests/01a.broken': FAULT,
      'tests/02.conf': 'a="$b"\n',
      'tests/README': FAULT,
    };
    expect(tests({ run: runner('tests/*'), 'tests/01a': FAULT, ...others })).toEqual(['tests/01a']);
  });
});

describe('a script outside the places of tests', () => {
  const isTest = (name, text, path = 'tools/verify.sh') =>
    tests({ [name]: text, [path]: SOUND }).includes(path);

  test.each([
    ['Makefile', 'test-repair: all\n\t@bash tools/verify.sh\n'],
    ['Makefile', 'check: ; ./tools/verify.sh\n'],
    ['Makefile', 'e2e:\n\tFROB=1 \\\n\t  $(SHELL) $(srcdir)/tools/verify.sh\n'],
    ['Makefile', 'ALL := $(wildcard tools/v*.sh)\ntest:\n\tfor t in $(ALL); do $$t; done\n'],
    ['Makefile', 'test:\n\tcd tools && sh verify.sh\n'],
    ['tools/Makefile.am', 'TESTS = \\\n\tother.sh \\\n\tverify.sh\n'],
    ['meson.build', "test('repair', find_program('tools/verify.sh'))\n"],
    ['CMakeLists.txt', 'add_test(NAME repair\n  COMMAND sh ${DIR}/tools/verify.sh)\n'],
    ['package.json', '{"scripts": {"test": "tools/verify.sh"}}'],
  ])('is a test by %s: %j', (name, text) => expect(isTest(name, text)).toBe(true));

  test.each([
    'release:\n\ttools/verify.sh\n',
    'test: all\n\tfrob\nall:\n\ttools/verify.sh\n',
    'build-tests:\n\ttools/verify.sh\n',
    'test:\n\tshellcheck -s sh tools/verify.sh\n',
    'test:\n\tsh -n tools/verify.sh\n',
    'test:\n\tcase $$a in tools/*) frob ;; esac\n',
    'test:\n\tsh $(SCRIPT)\n',
    '# test:\n#\ttools/verify.sh\n',
  ])('is none by %j', (text) => expect(isTest('Makefile', text)).toBe(false));

  test.each(['bin/frob', 'tools/gen-lists.sh'])('%s is only used by the target', (path) => {
    expect(isTest('Makefile', `test:\n\t${path} --all\n`, path)).toBe(false);
  });

  test('is checked if it is named, but not through a glob or for an editor', () => {
    const folder = repository({ 'ci/smoke.sh': GUARDED });
    expect(flagged(folder, ['ci/smoke.sh'])).toEqual(['ci/smoke.sh']);
    expect(flagged(folder, ['-'], { input: GUARDED })).toEqual(['-']);
    expect(flagged(folder, ['ci/*.sh'])).toEqual([]);
    expect(flagged(folder, ['--stdin-filename=ci/smoke.sh', '-'], { input: GUARDED })).toEqual([]);
  });

  test.each(['tools/a.sh', 'vendor/kit/a.sh'])('%s gets no finding in its plain code', (path) => {
    const folder = repository({ [path]: '#!/bin/sh -e\nif [ -n "a" ]; then frob; fi\n' });
    expect([flagged(folder), flagged(folder, [path])]).toEqual([[], [path]]);
  });

  test('is added by extraScripts, which leaves the guess in place', () => {
    const settings = '{"extraScripts": ["checks"]}';
    const files = { '.chainlint.json': settings, 'checks/a': SOUND, 'tests/b.sh': SOUND };
    expect(tests(files)).toEqual(['checks/a', 'tests/b.sh']);
  });
});

test('without a repository, tests are found at any depth', () => {
  const folder = scratch({ 'tests/a/b/c/d/e.sh': GUARDED, 'e2e-kit/a/b/c/d.sh': GUARDED });
  expect(flagged(folder)).toEqual(['e2e-kit/a/b/c/d.sh', 'tests/a/b/c/d/e.sh']);
  expect(flagged(folder, ['.'], { cwd: folder.path('tests/a/b/c/d') })).toEqual(['e.sh']);
});

describe('a symlink among the tests', () => {
  const linked = (target, link, path) => {
    const folder = repository({ [path]: GUARDED, 'tests/sound.sh': SOUND });
    symlinkSync(target, folder.path(link));
    return folder;
  };

  test.each([
    ['../real', 'tests/check', 'real', 'tests/check'],
    ['../tools/a.sh', 'tests/a.sh', 'tools/a.sh', 'tests/a.sh'],
    ['../shared', 'tests/more', 'shared/a.sh', 'tests/more/a.sh'],
  ])('to %s is followed', (target, link, path, shown) => {
    const folder = linked(target, link, path);
    expect([flagged(folder, ['tests']), flagged(folder)]).toEqual([[shown], [shown]]);
  });

  test.each([
    ['../bin/frob', 'bin/frob'],
    ['../src', 'src/frob.sh'],
    ['..', 'deploy.sh'],
  ])('to %s leads to the product', (target, path) => {
    expect(flagged(linked(target, 'tests/frob', path))).toEqual([]);
  });

  test('is not followed out of the project, and the run says so', () => {
    const folder = linked(scratch({ 'a.sh': GUARDED }).directory, 'tests/more', 'deploy.sh');
    expect(folder.run(['tests'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('tests/more (a link out of the project)'),
    });
  });
});

test.each([
  ['flow.yml', "name: it's (new\n", 'no shell script'],
  ['README', BROKEN, 'no shell script'],
  ['Makefile', 'all: ; )\n', 'no shell script'],
  ['a.zig', 'pub fn main( {\n', 'no shell script'],
  ['a.png', '\0\0', 'no shell script'],
  ['a.zsh', 'if [[ a ]] { b }\n', 'a script for zsh'],
  ['a.sh', '#!/usr/bin/env zsh\nif [[ a ]] { b }\n', 'a script for zsh'],
  ['tool', '#!/usr/bin/awk -f\n{ print (\n', 'a script for awk'],
])('the named file %s is skipped with a note', (name, text, what) => {
  expect(repository({ [name]: text, 't/a.sh': SOUND }).run([name, 't'])).toMatchObject({
    status: 0,
    stderr: `chainlint: ${name}: skipped, as it is ${what}\n`,
  });
});

test('a sharness script for zsh is still checked', () => {
  expect(flagged(repository({ 't/a.sh': `#!/bin/zsh\n${BROKEN}` }))).toEqual(['t/a.sh']);
});

test('--list-files accounts for every shell file', () => {
  const folder = repository({
    'bats/a.bats': 'load helpers\n@test a { frob; }\n',
    'deploy.sh': GUARDED,
    'notes.md': GUARDED,
    't/a.sh': BROKEN,
    't/lib-a.sh': 'helper () { frob; }\n',
    'tests/a.sh': GUARDED,
    'tests/b': '#!/bin/sh\n. ./common\nfrob\n',
    'tests/b-slow': '#!/bin/sh\nspeed=slow\n. ./b\n',
    'tests/c.sh': "#!/bin/bash\ntrap 'exit 1' ERR\nfrob\n",
    'tests/common': 'mkdir -p work\nhelper () { frob; }\n',
    'tests/d.zsh': 'frob\n',
    'tests/fixtures/e': SOUND,
    'tests/old.sh': SOUND,
  });
  expect(listing(folder, ['--exclude=tests/old.sh', '.'])).toEqual([
    ['test', 'bats/a.bats', 'Bats'],
    ['skipped', 'deploy.sh', 'outside the places of tests'],
    ['test', 't/a.sh', 'sharness'],
    ['library', 't/lib-a.sh', 'as its callers run it'],
    ['test', 'tests/a.sh', 'set -e'],
    ['test', 'tests/b', 'exit status'],
    ['test', 'tests/b-slow', 'exit status'],
    ['test', 'tests/c.sh', 'ERR trap'],
    ['library', 'tests/common', 'as its callers run it'],
    ['skipped', 'tests/d.zsh', 'a script for zsh'],
    ['skipped', 'tests/fixtures/e', 'data for the tests'],
    ['skipped', 'tests/old.sh', 'excluded'],
  ]);
});

describe('a run says in one line', () => {
  const noteOn = (files, args = []) =>
    repository({ 'tests/a.sh': SOUND, ...files }).run([...args, '.']).stderr;

  test.each([
    ['tests/b.sh', '#!/bin/zsh\nfrob\n', 'a script for zsh'],
    ['tests/b', FAULT, 'no #! line and no runner'],
    ['tests/b.sh', 'frob (a\n', 'does not parse, and may be for another shell'],
    ['tests/b', '#!/bin/ksh\nif frob\n', 'does not parse, and may be for another shell'],
  ])('that it passed over %s: %j', (path, text, reason) => {
    expect(noteOn({ [path]: text })).toBe(
      `chainlint: passed over what may be a test: ${path} (${reason})\n`,
    );
  });

  test('how many more it passed over', () => {
    expect(noteOn({ 'tests/b.zsh': 'frob\n', 'tests/c.zsh': 'frob\n' })).toMatch(
      /^[^\n]*b\.zsh[^\n]* and 1 more; --list-files names them\n$/,
    );
  });

  test('that every script is excluded', () => {
    expect(noteOn({}, ['--exclude=**/*.sh'])).toBe(
      'chainlint: found no tests; every script is excluded\n',
    );
  });

  test('nothing of the product, of data, or of what is excluded', () => {
    const files = { 'a.zsh': 'frob\n', 'b.sh': SOUND, 'tests/data/c': FAULT, 'tests/d.zsh': 'a\n' };
    expect(noteOn(files, ['--exclude=tests/d.zsh'])).toBe('');
  });
});
