const { repository } = require('../helpers/repository');

const SINCE = ['--since=HEAD', '--enable=helper,unknown', '.'];
const HARNESS = 'test_expect_success () { :; }\ntest_done () { :; }\n';
const helper = (name, link = '') => `${name} () {\n\tfrob ${name}${link}\n\tcheck\n}\n`;
const LIBRARY = helper('called') + helper('idle') + helper('sound', ' &&');
const script = (body, library = 'lib.sh') =>
  `#!/bin/sh\n. ./test-lib.sh\n. ./${library}\ntest_expect_success 't' '${body}'\ntest_done\n`;
const suite = () =>
  repository({
    't/test-lib.sh': HARNESS,
    't/lib.sh': LIBRARY,
    't/a.sh': script('called'),
    't/b.sh': script('sound'),
  });

test("a library's old findings are not blamed on a script that comes to call it", () => {
  const repo = suite();
  repo.write('t/a.sh', script('called && idle'));
  repo.write('t/new.sh', script('idle'));
  expect(repo.places(SINCE.slice(1))).toEqual(['t/lib.sh:2 helper', 't/lib.sh:6 helper']);
  expect(repo.places(SINCE)).toEqual([]);
  repo.write('t/lib.sh', `# edited\n${LIBRARY}`);
  expect(repo.places(SINCE)).toEqual([]);
});

test('a new break in a library is found through scripts that did not change', () => {
  const repo = suite();
  repo.write('t/lib.sh', LIBRARY.replace(' &&', ''));
  expect(repo.places(SINCE)).toEqual(['t/lib.sh:10 helper']);
  expect(repo.places(['-j2', '--since=HEAD', '--enable=helper', 't/b.sh'])).toEqual([
    't/lib.sh:10 helper',
  ]);
});

test('all that a new library has is new, unless Git ignores it', () => {
  const repo = suite();
  repo.write('t/more.sh', helper('more'));
  repo.write('t/b.sh', script('more', 'more.sh'));
  expect(repo.places(SINCE)).toEqual(['t/more.sh:2 helper']);
  repo.write('.gitignore', 'more.sh\n');
  expect(repo.places(SINCE)).toEqual([]);
});

test('a library and its helper may be renamed', () => {
  const repo = suite();
  repo.sh('rm t/lib.sh t/b.sh');
  repo.write('t/moved.sh', LIBRARY.replace('called ()', 'renamed ()'));
  repo.write('t/a.sh', script('renamed', 'moved.sh'));
  expect(repo.places(SINCE.slice(1))).toEqual(['t/moved.sh:2 helper']);
  expect(repo.places(SINCE)).toEqual([]);
});

test('an old script is judged with the libraries that it had', () => {
  const repo = repository({
    't/test-lib.sh': HARNESS,
    't/lib.sh': 'test_frobnicate () { :; }\n',
    't/a.sh': script('test_frobnicate'),
  });
  repo.write('t/lib.sh', '# emptied\n');
  repo.write('t/a.sh', `${script('test_frobnicate')}# edited\n`);
  expect(repo.places(SINCE)).toEqual(['t/a.sh:4 unknown']);
});

test('a suite may move, with what its harness loads by a glob', () => {
  const repo = repository({
    't/test-lib.sh': `${HARNESS}for file in "$dir"/extra/*.sh; do . "$file"; done\n`,
    't/extra/more.sh': helper('more'),
    't/lib.sh': LIBRARY,
    't/a.sh': script('called && more && test_missing'),
  });
  repo.sh('mv t tests; echo "# edited" >>tests/a.sh');
  expect(repo.places(SINCE.slice(1))).toHaveLength(3);
  expect(repo.places(SINCE)).toEqual([]);
});

test.each(['helpers.bash', 'common.bats', 'helpers', 'helpers.inc', 'support/shared.lib'])(
  'a change to nothing but the library %s is seen',
  (name) => {
    const repo = repository({
      [`t/${name}`]: 'check() {\n  frob a\n  frob b\n}\n',
      't/a.bats': `load ${name}\n@test "a" { check; }\n`,
    });
    repo.write(`t/${name}`, 'check() {\n  ! frob a\n  frob b\n}\n');
    expect(repo.places(['--since=HEAD', 't'])).toEqual([`t/${name}:2 errexit`]);
  },
);

test('what a library no longer sets is seen in a script that did not change', () => {
  const repo = repository({
    't/test-lib.sh': HARNESS,
    't/lib.sh': 'widget=1\n',
    't/a.sh': script('grep "$widget" file && grep "$gadget" file'),
  });
  repo.write('t/lib.sh', '# emptied\n');
  expect(repo.run(['--since=HEAD', '--format=gcc', 't']).stdout).toMatch(/^t.a.sh:4:.*widget.*\n$/);
});

test('a change to a test, or to what is no shell, has no other script read', () => {
  const repo = suite();
  repo.write('t/a.sh', helper('own') + script('own'));
  repo.write('t/notes.md', 'Run them with care.\n');
  repo.write('t/tool.c', 'int main(void)\n{\n\treturn 0;\n}\n');
  expect(JSON.parse(repo.run(['--format=json', ...SINCE]).stdout).summary.scripts).toBe(1);
});

test('a change to the library of a plain script is seen, also where it brings set -e', () => {
  const library = 'check() {\n  ! frob a\n  frob b\n}\n';
  const repo = repository({
    'tests/common': library,
    'tests/upgrade': '#!/bin/sh\n. ./common\n! frob c\ncheck\n',
  });
  repo.write('tests/common', `set -e\n${library}`);
  expect(repo.places(['--since=HEAD', 'tests'])).toContain('tests/upgrade:3 errexit');
  repo.commit();
  repo.write('tests/common', `set -e\n${library.replace('frob b', '! frob b\n  frob')}`);
  expect(repo.places(['--since=HEAD', 'tests'])).toEqual(['tests/common:4 errexit']);
});
