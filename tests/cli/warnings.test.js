const { BROKEN, scratch } = require('../helpers/scratch');

const MASKED = "test_expect_success 'masked' '\n\ta &&\n\tb || true &&\n\tc\n'\n";
const json = JSON.stringify;

test('warnings and --exit-zero fail nothing, but trouble still gives 2', () => {
  const folder = scratch({ 'a.sh': BROKEN, 'b.sh': MASKED });
  const statusOf = (args) => folder.run(args.split(' ')).status;
  expect(statusOf('--warn=AMP a.sh')).toBe(0);
  expect(statusOf('--warn=amp a.sh b.sh')).toBe(1);
  expect(statusOf('--exit-zero a.sh b.sh')).toBe(0);
  expect(statusOf('--exit-zero --diff a.sh')).toBe(0);
  expect(statusOf('--warn=amp --diff a.sh')).toBe(0);
  expect(statusOf('--warn=amp --diff a.sh b.sh')).toBe(1);
  expect(statusOf('--exit-zero a.sh gone.sh')).toBe(2);
  expect(statusOf('--warn=nothing a.sh')).toBe(2);
});

const levelsIn = (pattern) => (output) => output.match(pattern);

test.each([
  ['gcc', levelsIn(/(?<=\d: )\w+/g), ['warning', 'error']],
  ['github', levelsIn(/(?<=^::)\w+/gm), ['warning', 'error']],
  [
    'github-full',
    levelsIn(/^::\w+|\d: .*?: /gm),
    ['::warning', '::error', '2: warning: ', '7: mask: '],
  ],
  ['full', levelsIn(/^\d.* in \d/gm), ['2 findings (1 warning) in 2']],
  ['annotated', levelsIn(/\?!\w+\?!(?: \(\w+\))?/g), ['?!AMP?! (warning)', '?!MASK?!']],
  ['json', (text) => JSON.parse(text).findings.map(({ level }) => level), ['warning', undefined]],
  ['gitlab', (text) => JSON.parse(text).map(({ severity }) => severity), ['minor', 'major']],
  [
    'sarif',
    (text) => JSON.parse(text).runs[0].results.map(({ level }) => level),
    ['warning', 'error'],
  ],
])('%s tells a warning from an error', (format, read, expected) => {
  const folder = scratch({
    'a.sh': BROKEN,
    'b.sh': MASKED,
    '.chainlint.json': '{"warn": ["amp"]}',
  });
  expect(read(folder.run([`--format=${format}`, 'a.sh', 'b.sh']).stdout)).toEqual(expected);
});

test("a library's finding is an error if it is one for any caller, unless its own settings say less", () => {
  const caller = 'load ../lib/helpers\n@test "a" { gone; }\n';
  const folder = scratch({
    'lib/helpers.bash': 'gone() {\n  ! frob\n  true\n}\n',
    'lax/a.bats': caller,
    'strict/a.bats': caller,
  });
  const under = (override, ...paths) => {
    folder.write('.chainlint.json', json({ overrides: [override] }));
    return folder.run(['--format=gcc', ...paths]).stdout.match(/warning|error/g);
  };
  const lax = { files: ['lax'], warn: ['errexit'] };
  expect(under(lax, 'lax')).toEqual(['warning']);
  expect(under(lax, 'lax', 'strict')).toEqual(['error']);
  expect(under({ files: ['lib'], warn: ['all'] }, 'strict')).toEqual(['warning']);
  expect(under({ files: ['lib'], disable: ['errexit'] }, 'strict')).toBeNull();
});

test('--no-baseline shows what a baseline accepts, and the summary counts it', () => {
  const folder = scratch({ 'a.sh': BROKEN, 'b.sh': MASKED });
  folder.run(['--write-baseline=known.json', 'a.sh']);
  folder.write('.chainlint.json', '{"baseline": "known.json"}');
  expect(folder.places(['--no-baseline', 'a.sh'])).toEqual(['a.sh:2 amp']);
  expect(folder.run(['a.sh', 'b.sh']).stderr).toMatch(/^1 finding .*; 1 accepted by the baseline/m);
  expect(JSON.parse(folder.run(['--format=json', 'a.sh']).stdout).summary.accepted).toBe(1);
});

test.each([
  ['--stattistics', "; did you mean '--statistics'?"],
  ['--exitzero', "; did you mean '--exit-zero'?"],
  ['--fxi', "; did you mean '--fix'?"],
  ['--init', '; see --help'],
  ['--watch', '; see --help'],
])('%s gets a suggestion only if it is a slip', (option, advice) => {
  expect(scratch().run([option]).stderr).toBe(`chainlint: unknown option '${option}'${advice}\n`);
});
