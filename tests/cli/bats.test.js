const { BROKEN, scratch } = require('../helpers/scratch');

const NEGATED = '@test "a" {\n\t! frob\n\tfrob\n}\n';
const HELPERS = `attempt () { run frob "$@"; echo "$output"; }
assert_ok () { [ "$status" -eq 0 ]; }
absent () {
	! frob "$1"
	frob
}
never_called () {
	! frob
	frob
}
`;

test('a directory may mix frameworks, and Bats files are known by name or #! line', () => {
  const folder = scratch({
    't/a.bats': NEGATED,
    't/b.sh': BROKEN,
    't/c': `#!/usr/bin/env bats\n${NEGATED}`,
    't/d': `#!/bin/sh\n${BROKEN}`,
  });
  expect(folder.places(['-j2', 't'])).toEqual([
    't/a.bats:2 errexit',
    't/b.sh:2 amp',
    't/c:3 errexit',
    't/d:3 amp',
  ]);
});

test.each([
  'load helpers',
  'load helpers.bash',
  'source "$BATS_TEST_DIRNAME/helpers.bash"',
  'bats_load_library helpers',
])("%s brings a project's own wrappers and assertions", (line) => {
  const folder = scratch({
    'helpers.bash': HELPERS,
    'a.bats': `${line}\n@test "a" { attempt; assert_ok; absent x; }\n@test "b" { attempt; }\n@test "c" { frob; assert_ok; }\n`,
  });
  expect(folder.places(['a.bats'])).toEqual([
    'a.bats:3 run',
    'a.bats:4 stale',
    'helpers.bash:4 errexit',
  ]);
});

test('bats-assert is known without finding it, and any other missing library silences', () => {
  const tests = '@test "a" { run frob; check_it "$name"; }\n';
  const folder = scratch({
    'known.bats': `load test_helper/bats-assert/load\n@test "a" { frob; assert_success; }\n`,
    'missing.bats': `load missing\n${tests}`,
  });
  expect(folder.places(['.'])).toEqual(['known.bats:2 stale']);
});

test('what setup_suite exports is set', () => {
  const folder = scratch({ 'a.bats': '@test "a" { frob "$port"; }\n' });
  expect(folder.places(['a.bats'])).toEqual(['a.bats:1 unset']);
  folder.write('setup_suite.bash', 'setup_suite () { export port=80; }\n');
  expect(folder.places(['a.bats'])).toEqual([]);
});

test('the report shows the test by its title, and --fix and baselines work', () => {
  const folder = scratch({ 'a.bats': NEGATED });
  expect(folder.run(['a.bats']).stdout).toBe(
    '# chainlint: a.bats\n# chainlint: a\n2 \t! frob ?!ERREXIT?!\n3 \tfrob\n',
  );
  folder.run(['--write-baseline=base.json', 'a.bats']);
  expect(folder.run(['--baseline=base.json', 'a.bats']).status).toBe(0);
  expect(folder.run(['--fix', 'a.bats']).status).toBe(0);
  expect(folder.read('a.bats')).toBe(NEGATED.replace('! frob', '! frob || false'));
});

test('--since reports only what a change to a Bats file or its helpers brought', () => {
  const folder = scratch({
    'helpers.bash': 'absent () { frob; }\n',
    'a.bats': `load helpers\n${NEGATED}@test "b" { absent; }\n`,
  });
  folder.shell(
    'git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm old',
  );
  expect(folder.places(['--since=HEAD', '.'])).toEqual([]);
  folder.write('helpers.bash', 'absent () { ! frob; frob; }\n');
  expect(folder.places(['--since=HEAD', '.'])).toEqual(['helpers.bash:1 errexit']);
});

test('--compat gains no rule', () => {
  expect(scratch({ 'a.bats': NEGATED }).run(['--compat', 'a.bats'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});
