const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { readPage } = require('../helpers/docs');
const { ROOT, scratch } = require('../helpers/scratch');

const repository = (files) => scratch({ '.git/HEAD': '', ...files });
/** Only `$colour` is reported, and only if a library that sets `widget` is found. */
const bats = (loading) => `${loading}\n@test a { frob "$widget" "$colour"; }\n`;
const sharness = (loading, body = '') =>
  `#!/bin/sh\n${loading}\ntest_expect_success a '${body}frob "$widget" "$colour"'\n`;
const LIBRARY = 'widget=one\n';

function expectFound(files, options) {
  const { stdout, stderr } = repository(files).run(['--format=gcc', 'test'], options);
  expect([stdout.match(/'\$\w+'/g), stderr]).toEqual([["'$colour'"], '']);
}

describe('a library is found', () => {
  test.each([
    ['lib=$BATS_TEST_DIRNAME/../one/kit.bash\nload "$lib"', 'one/kit.bash'],
    ['dir=${KITS:-one}\nload "$dir/kit"', 'test/one/kit.bash'],
    ['for name in kit; do load "$ROOT/one/$name.bash"; done', 'one/kit.bash'],
    ['# shellcheck source=one/kit.bash\nsource "$KIT"', 'one/kit.bash'],
    ['source one/kit.bash', 'one/kit.bash'],
    ['source "$PLUGINS/one/kit"', 'plugins/one/kit'],
    ['source "$(realpath "$BATS_TEST_DIRNAME/../one/kit.bash")"', 'one/kit.bash'],
    ['load /in/a/container/one/kit.bash', 'one/kit.bash'],
    ['source test-functions', 'one/test-functions.in'],
    ['source ./defs.sh', 'test/defs.sh.in'],
    ['bats_load_library kit', 'test/libs/kit/load.bash'],
    ['load bats-support-helpers', 'test/bats-support-helpers.bash'],
  ])('by %j', (loading, path) => {
    expectFound({ 'test/a.bats': bats(loading), [path]: LIBRARY, 'test/two/kit.bash': '' });
  });

  test.each([
    ['bats_load_library kit', 'libs'],
    ['load /usr/lib/bats/kit/load', 'libs'],
    ['load "$KIT/load.bash"', 'libs/kit'],
  ])('by %j in the libraryPath', (loading, directory) => {
    const elsewhere = scratch({ 'libs/kit/load.bash': LIBRARY });
    const settings = JSON.stringify({ libraryPath: [elsewhere.path(directory)] });
    expectFound({ 'test/a.bats': bats(loading), '.chainlint.json': settings });
  });

  test('in BATS_LIB_PATH, as a file or a directory, in its order', () => {
    const elsewhere = scratch({
      'one/kit/load.bash': LIBRARY,
      'two/kit/load.bash': '',
      'one/bare': LIBRARY,
    });
    const env = { BATS_LIB_PATH: ['none', 'one', 'two'].map(elsewhere.path).join(':') };
    expectFound({ 'test/a.bats': bats('bats_load_library kit') }, { env });
    expectFound({ 'test/a.bats': bats('bats_load_library bare') }, { env });
  });

  test('as setup_suite.bash above the tests', () => {
    expectFound({ 'test/unit/a.bats': bats(''), 'test/setup_suite.bash': `export ${LIBRARY}` });
  });

  test('from inside a quoted body', () => {
    const script = sharness('', '. "$TEST_DIRECTORY"/kit.sh && ');
    expectFound({ 'test/a.sh': script, 'test/kit.sh': LIBRARY });
  });

  test('in sharness.d, though sharness is not', () => {
    const script = sharness('. /no/such/sharness.sh');
    expectFound({ 'test/a.sh': script, 'test/sharness.d/kit.sh': LIBRARY });
  });
});

describe('a library that is not found', () => {
  test('gets one line, as in the manual, and leaves the status alone', () => {
    const script = bats('bats_load_library frob-kit');
    const folder = repository({ 'test/a.bats': script });
    const { status, stderr } = folder.run(['test']);
    expect(status).toBe(0);
    expect(readPage('docs/libraries.md')).toContain(`\`\`\`text\n${stderr}\`\`\``);
    folder.write('test/b.bats', script);
    expect(folder.run(['test']).stderr).toBe(stderr.replace('1 script', '2 scripts'));
  });

  test('is named where another library loads it', () => {
    const folder = repository({
      'test/a.bats': bats('load outer'),
      'test/outer.bash': '\nload "$KIT"\n',
    });
    expect(folder.run(['test']).stderr).toMatch(
      /^chainlint: test\/outer.bash:2: .*\$KIT.*shellcheck source=.*\n$/,
    );
  });

  test('is not taken for one of two that have its name', () => {
    const folder = repository({
      'test/a.bats': bats('load kit'),
      'test/one/kit': '',
      'test/two/kit': '',
    });
    expect(folder.run(['test']).stderr).toContain('library kit not found');
  });

  test('gets no line under --compat', () => {
    const folder = repository({ 'test/a.sh': sharness('. ./kit.sh') });
    expect(folder.run(['test']).stderr).toContain('library ./kit.sh not found');
    expect(folder.run(['--compat', 'test']).stderr).toBe('');
  });

  test.each([
    '. ../GIT-BUILD-OPTIONS',
    '. "$abs_builddir/defs.sh"',
    '. ./paths',
    '. /etc/os-release',
    '. "$work/args.out"',
    'frob env >vars.sh; . ./vars.sh',
    'if test -f local.sh\nthen . ./local.sh; fi',
    '# shellcheck source=/dev/null\n. "$KIT"',
  ])('gets no line for %j', (loading) => {
    const folder = repository({ 'test/a.sh': sharness(loading), 'test/Makefile': 'paths: a\n' });
    expect(folder.run(['--format=gcc', 'test']).stderr).toBe('');
  });
});

test('a copy of Bats or of a stock library is skipped, unless it is named', () => {
  const faulty = '@test a {\n! frob\nfrob\n}\n';
  const copies = { bats: 'test/one', 'bats-assert': 'test/two', 'bats-support': 'test/three' };
  const folder = repository({ 'test/bats-assert/a.bats': faulty });
  for (const [name, path] of Object.entries(copies)) {
    cpSync(join(ROOT, 'node_modules', name), folder.path(path), {
      recursive: true,
      dereference: true,
    });
    folder.write(`${path}/test/a.bats`, faulty);
  }
  expect(folder.places(['test'])).toEqual(['test/bats-assert/a.bats:2 errexit']);
  expect(folder.places(['test/two'])).toEqual(['test/two/test/a.bats:2 errexit']);
});

describe('a library that is named', () => {
  const HELPERS = 'gone () {\n! frob a\nfrob b\n}\nunused () {\n! frob a\nfrob b\n}\n';

  test.each([
    [
      'Bats',
      {
        'test/unit/a.bats': 'load ../outer\n@test a { gone; }\n',
        'test/outer.bash': 'load lib/helpers\n',
      },
    ],
    ['a plain script', { 'test/unit/a.sh': '#!/bin/sh -e\n. ../lib/helpers.bash\ngone\n' }],
  ])('is repaired where %s calls it, and only then', (_, files) => {
    const path = 'test/lib/helpers.bash';
    const folder = repository({ ...files, [path]: HELPERS });
    expect(folder.places([path])).toEqual([`${path}:2 errexit`]);
    expect(folder.run(['--fix', 'test']).status).toBe(1);
    expect(folder.read(path)).toBe(HELPERS);
    expect(folder.run(['--fix', 'test', path]).status).toBe(0);
    expect(folder.read(path)).toBe(HELPERS.replace('frob a', 'frob a || false'));
  });

  test('is checked as plain scripts call it, though it also sets things up', () => {
    const folder = repository({
      'test/lib/common.sh': `#!/bin/sh\nmkdir -p work\n${HELPERS}`,
      'test/unit/a.sh': '#!/bin/sh -e\n. ../lib/common.sh\ngone\n',
    });
    expect(folder.places(['test/lib/common.sh'])).toContain('test/lib/common.sh:4 errexit');
  });

  test('raises no note that there are no tests', () => {
    const folder = repository({
      'test/a.bats': 'load kit\n@test a { fine; }\n',
      'test/kit.bash': 'fine () { frob; }\n',
    });
    expect(folder.run(['test/kit.bash']).stderr).toBe('');
  });
});
