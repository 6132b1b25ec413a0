const { LibraryFiles } = require('../../src/files/libraries');
const { TextSearch } = require('../../src/support/text-search');
const { scratch } = require('../helpers/scratch');

const SCRIPT = '#!/bin/sh\nfrob\n';
const repository = (files) => scratch({ '.git/HEAD': '', 'tests/a.sh': SCRIPT, ...files });
/** Each start as its options, `direct`, or with `maybe` before them. */
const startsBy = (files) =>
  new LibraryFiles()
    .startsOf(repository(files).path('tests/a.sh'))
    .map(
      ({ options, isCertain }) => (isCertain ? '' : 'maybe ') + (options?.join(' ') ?? 'direct'),
    );

test.each([
  ['Makefile', 'all:\n\tsh -ex tests/a.sh\n', '-ex'],
  ['Makefile', 'all:\n\t-@/bin/bash ./tests/a.sh >log\n', ''],
  ['Makefile', 'check:\n\ttests/a.sh\n', 'direct'],
  ['Makefile', 'RUN = bash -o errexit\nall:\n\t$(RUN) tests/a.sh\n', '-o errexit'],
  ['Makefile', 'all:\n\t$(SHELL) $(OPTS) tests/a.sh\n', '${OPTS}'],
  ['tests/Makefile', 'T = $(wildcard *.sh)\n$(T):\n\t$(SHELL) -e $@\n', '-e'],
  ['tests/Makefile', 'all:\n\tfor t in $(T); do sh -e $$t; done\n', 'maybe -e'],
  ['tests/Makefile.am', 'TESTS = a.sh\nLOG_COMPILER = $(SHELL) -e\n', '-e'],
  ['tests/Makefile.am', 'TESTS = a.sh\nSH_LOG_COMPILER = bash\nAM_SH_LOG_FLAGS = -e\n', '-e'],
  ['tests/Makefile.am', 'TESTS = a.sh\nTEST_LOG_COMPILER = bash -e\n', 'direct'],
  ['tests/Makefile.am', 'TESTS = a.sh\nTESTS_ENVIRONMENT = a=b $(SHELL) -e\n', '-e'],
  ['tests/meson.build', "test(name,\n  bash,\n  args: ['-e', script],\n)\n", 'maybe -e'],
  ['tests/run', '#!/bin/sh\nfor t in "$(dirname "$0")"/a*.sh; do\nbash -e "$t"\ndone\n', '-e'],
  ['tests/run', '#!/bin/sh\nout=$(timeout 5 bash -e "$1")\n', 'maybe -e'],
  ['tests/run.py', 'subprocess.run(["bash", "-e", script])\n', 'maybe -e'],
  ['run.sh', 'cd tests && sh -e a.sh\n', '-e'],
  ['ci/check.sh', 'sh -e tests/a.sh\n', '-e'],
  ['.github/workflows/ci.yml', 'steps:\n  - run: bash tests/a.sh\n', ''],
])('%s starts a script: %j', (path, text, start) => {
  expect(startsBy({ [path]: text })).toEqual([start]);
});

test.each([
  ['Makefile', 'all:\n\tsh -e tests/b.sh\n'],
  ['Makefile', 'all:\n\techo sh -e tests/a.sh\n'],
  ['Makefile', 'all:\n\tbash -n tests/a.sh\n'],
  ['run.sh', 'sh -e "$1"\n'],
  ['tests/b.sh', '#!/bin/sh -e\n# sh -e a.sh\n'],
  ['tests/run', `#!/bin/sh\nsh -e *${'\\'.repeat(8)} x\n`],
  ['tests/run', `#!/bin/sh\nsh -e *${'a'.repeat(70000)}?\n`],
  ['configure', '#!/bin/sh\nsh -e tests/a.sh\n'],
  ['run.sh', 'sh -e *t*e*s*t*s*/a*.sh\n'],
  ['tests/b.sh', 'sh -ec "$code"\n'],
])('%s does not start it: %j', (path, text) => expect(startsBy({ [path]: text })).toEqual([]));

test('a runner of a script of the same name is not its own', () => {
  expect(startsBy({ 'run.sh': 'sh -e a.sh # not that in tests\n', 'a.sh': SCRIPT })).toEqual([]);
});

test.each([
  ['tests/a.out', true],
  ['tests/a.sh.expected', true],
  ['tests/a.out.linux', true],
  ['tests/expected/a', true],
  ['results/tests/a.ok', true],
  ['tests/a.conf', false],
  ['tests/b.out', false],
])('whether %s is its expected output', (path, expected) => {
  const folder = repository({ [path]: '' });
  expect(new LibraryFiles().hasExpectedOutput(folder.path('tests/a.sh'))).toBe(expected);
});

test('many tests that source a computed name are not the runners of one another', () => {
  const sourcing = Array.from({ length: 40 }, (_, each) => [`tests/t${each}.sh`, '. "$LIB"\n']);
  const folder = repository({ ...Object.fromEntries(sourcing), 'tests/run.sh': '. "$1"\n' });
  expect(new LibraryFiles().runnersOf(folder.path('tests/a.sh')).map(({ path }) => path)).toEqual([
    folder.path('tests/run.sh'),
  ]);
});

test.each([
  ['for t in tests/a*; do . "$t"; done', 1],
  ['for t in "$top"/tests/b*.sh $more\ndo\n(. $t)\ndone', 1],
  ['for t in tests/lib/*; do . $t; done\nfor t in "$@"; do . $t; done', 1],
  ['for t in tests/[0-9]*; do (set -e; . "$t"); done', 0],
  ['for t in tests/lib/*.sh\ndo\n. "$t"\ndone', 0],
])('a runner sources only what its loop lists: %j', (text, count) => {
  const folder = repository({ 'run.sh': `${text}\n` });
  expect(new LibraryFiles().runnersOf(folder.path('tests/a.sh'))).toHaveLength(count);
});

test('where each folder has a library of one name, only its own scripts are its callers', () => {
  const folder = repository({
    'tests/one/lib.sh': '',
    'tests/one/run.sh': '. ./lib.sh\n',
    'tests/two/lib.sh': '',
    'tests/two/run.sh': '. "$(dirname "$0")/lib.sh"\nfrob load lib.sh\n',
    'tests/three/run.sh': '. ../one/lib.sh\n',
  });
  const [, ...callers] = new LibraryFiles().withCallers(folder.path('tests/one/lib.sh'), true);
  expect(callers.map(({ path }) => path).sort()).toEqual(
    ['tests/one/run.sh', 'tests/three/run.sh'].map(folder.path),
  );
});

describe.each([
  ['in a repository', { '.git/HEAD': '' }],
  ['outside one', {}],
])('%s, an unknown prefix', (_, marker) => {
  test.each(['"$prefix@/"*.sh', '"$prefix/@/kit.sh"', '"$(frob home)@/kit.sh"'])(
    'as in %s leads to no file of the machine',
    (spelling) => {
      const machine = scratch({ 'kit.sh': '. ./its-own.sh\n' }).directory;
      const script = `#!/bin/sh\nset -e\n. ${spelling.replace('@', machine)}\nfrob "$colour"\n`;
      const { stderr } = scratch({ ...marker, 'tests/a.sh': script }).run(['tests']);
      expect(stderr).toMatch(/^chainlint: tests\/a\.sh:3: library [^\n]* not found[^\n]*\n$/);
    },
  );
});

test('the index of a text finds what a scan finds', () => {
  const text = '. ./lib1.sh\necho >lib1.sh\n. a/lib2.sh b/lib2.sh\n';
  const search = new TextSearch(text);
  const rounds = Array.from({ length: 20 }, () =>
    ['lib1.sh', 'b/lib2.sh', 'lib3.sh'].map((name) => search.offsetsOf(name)),
  );
  expect(rounds.at(-1)).toEqual([[4, 18], [38], []]);
  expect(rounds[0]).toEqual(rounds.at(-1));
});
