// A cold run is the judge of a cached one, after each of many random changes to a project.
const { rmSync } = require('node:fs');
const fc = require('fast-check');
const { scratch } = require('../helpers/scratch');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const sharness = (libraries, body) =>
  `#!/bin/sh\n${libraries.map((name) => `. ${name}\n`).join('')}test_expect_success 'a' '\n\t${body}\n'\n`;
const SHARNESS_SCRIPTS = [
  sharness(['./lib-outer.sh'], 'frob "$port" &&\n\tcheck_twice'),
  sharness(['./lib-outer.sh'], 'echo a >expect &&\n\tcompare "$host"'),
  sharness(['"$TEST_DIRECTORY"/lib-inner.sh', './part.sh'], 'frob "$port"\n\tcheck_twice'),
];
const SHARNESS_LIBRARIES = [
  'port=1\ncheck_twice () {\n\tfrob a\n\tfrob b\n}\n',
  'host=1\ncompare () {\n\ttest_cmp expect actual\n}\n',
  'check_twice () {\n\tfrob a &&\n\tfrob b\n}\n',
];
const BATS_SCRIPTS = [
  'load helper\n@test a {\n  gone\n  frob "$port"\n}\n',
  'load helper\n@test a {\n  run gone\n  [ "$status" = 0 ]\n}\n',
  '@test a {\n  frob "$port"\n}\n',
];
const BATS_LIBRARIES = [
  'load inner\n',
  'port=1\ngone() {\n  ! frob a\n  frob b\n}\n',
  'gone() {\n  frob a\n  frob b\n}\n',
];
const PLAIN_SCRIPTS = [
  '#!/bin/sh\n. ./common.sh\n! frob a\nfrob b\n',
  '#!/bin/sh\ngrep -q a log\nfrob a && frob "$colour"\nfrob b\n',
  'test_it() {\n  ! frob a\n  frob b\n}\n',
];

/** The texts that each file may have; it may also be missing. */
const FILES = {
  't/t1.sh': SHARNESS_SCRIPTS,
  't/t2.sh': SHARNESS_SCRIPTS,
  't/deep/t3.sh': SHARNESS_SCRIPTS,
  't/part.sh': ["test_expect_success 'b' '\n\tfrob \"$port\"\n'\n", 'if then\n'],
  't/lib-outer.sh': ['. ./lib-inner.sh\n', '. ./lib-inner.sh\n. ./lib-more-*.sh\n'],
  't/lib-inner.sh': SHARNESS_LIBRARIES,
  't/lib-more-a.sh': SHARNESS_LIBRARIES,
  't/deep/lib-inner.sh': SHARNESS_LIBRARIES,
  't/Makefile': ['lib-outer.sh: source\n', 'all:\n'],
  'vendor/lib-outer.sh': SHARNESS_LIBRARIES,
  'test/a.bats': BATS_SCRIPTS,
  'test/b.bats': BATS_SCRIPTS,
  'test/helper.bash': BATS_LIBRARIES,
  'test/inner.bash': BATS_LIBRARIES.slice(1),
  'test/setup_suite.bash': ['setup_suite() {\n  export port=1\n}\n'],
  'e2e/cases/one.sh': PLAIN_SCRIPTS,
  'e2e/cases/two.sh': PLAIN_SCRIPTS,
  'e2e/cases/common.sh': ['set -e\n', '. ./options.sh\n'],
  'e2e/cases/options.sh': ['set -e\n', 'set -x\n'],
  'e2e/run.sh': ['set -e', 'set -x'].map(
    (line) => `#!/bin/sh\n${line}\nfor file in cases/*.sh; do . "$file"; done\n`,
  ),
  'e2e/cases/three': PLAIN_SCRIPTS,
  'e2e/other/four.sh': PLAIN_SCRIPTS.map((text) => text.replace('./', '../cases/')),
  'e2e/Makefile': ['sh -e', 'sh', 'colour=1 sh -e'].map(
    (shell) => `test:\n\t${shell} cases/one.sh\n\t${shell} other/four.sh\n`,
  ),
  '.github/workflows/test.yml': ['bash -e', 'bash'].map(
    (shell) => `jobs:\n  test:\n    steps:\n      - run: ${shell} e2e/cases/two.sh\n`,
  ),
  'base.json': ['{"enable": ["all"]}', '{"warn": ["errexit"], "disable": ["amp"]}'],
  '.chainlint.json': [
    '{"extends": "base.json", "overrides": [{"files": ["test/**"], "disable": ["unset"]}]}',
    '{"enable": ["all"]}',
    '{"enable": ["helper"], "libraryPath": ["vendor"]}',
    '{"disable": ["unset"], "scripts": []}',
  ],
};
const ARGUMENTS = [
  ['.'],
  ['.'],
  ['.'],
  ['-j2', '.'],
  ['*/*.{sh,bash}'],
  ['t/t2.sh', 'test/b.bats'],
];

/** While extended settings are missing, every run is the same error. */
const absences = (name) => (name === 'base.json' ? [] : [null]);
const change = fc
  .constantFrom(...Object.keys(FILES))
  .chain((name) => fc.tuple(fc.constant(name), fc.constantFrom(...FILES[name], ...absences(name))));
const round = fc.tuple(
  fc.array(change, { minLength: 2, maxLength: 6 }),
  fc.constantFrom(...ARGUMENTS),
);

test(
  'a cached run prints what a cold one does',
  () => {
    const folder = scratch(
      Object.fromEntries(Object.entries(FILES).map(([name, texts]) => [name, texts[0]])),
    );
    const cache = ['--cache', `--cache-dir=${scratch().directory}`, '--stats'];
    const rounds = fc.sample(round, { ...runParameters(60), unbiased: true });
    const tally = { rounds: rounds.length, hits: 0, misses: 0 };
    const reports = new Set();
    for (const [index, [changes, args]] of rounds.entries()) {
      for (const [name, text] of changes) {
        if (text === null) rmSync(folder.path(name), { force: true });
        else folder.write(name, text);
      }
      const [cold, cached] = [
        ['--no-cache', ...args],
        [...cache, ...args],
      ].map((each) => {
        const { status, stdout, stderr } = folder.run(['--format=full', ...each]);
        const [, hits = 0, misses = 0] = /^cache: (\d+) hits, (\d+)/m.exec(stderr) ?? [];
        tally.hits += Number(hits);
        tally.misses += Number(misses);
        return { index, status, stdout, stderr: stderr.replace(/^worker 1:[^]*/m, '') };
      });
      expect(cached).toEqual(cold);
      reports.add(cold.stdout);
    }
    // Or the comparison would have shown little.
    expect(tally.hits).toBeGreaterThan(rounds.length);
    expect(reports.size).toBeGreaterThan(Math.min(rounds.length / 5, 50));
    tellIfLong(tally);
  },
  NO_TIMEOUT,
);
