const schema = require('../../chainlint.schema.json');
const { version } = require('../../package.json');
const { FORMATS } = require('../../src/report/formats');
const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');
const { onTerminal, testOnTerminal } = require('../helpers/terminal');

const PLAIN = { env: { NO_COLOR: '1' } };
const NEVER_READ = "test_expect_success t 'echo a >expect && frob'\n";

describe('the format', () => {
  const suiteWith = (settings) =>
    scratch({ 't/a.sh': BROKEN, 't/.chainlint.json': JSON.stringify(settings) });
  const inFormat = (format) => suiteWith({}).run([`--format=${format}`, 't']).stdout;

  testOnTerminal.each([
    [{}, '', 'full'],
    [{}, '| cat', 'annotated'],
    [{}, '--compat', 'git'],
    [{}, '--emit-all', 'annotated'],
    [{ compat: true }, '', 'git'],
    [{ format: 'gcc' }, '', 'gcc'],
    [{ format: 'gcc' }, '--format=json', 'json'],
    [{ format: 'full' }, '| cat', 'full'],
    [{ format: 'full' }, '--compat', 'git'],
    [{ format: 'full' }, '--emit-all', 'annotated'],
  ])('on a terminal, with the settings %j and %j, is %s', (settings, options, format) => {
    const output = onTerminal(suiteWith(settings), `t 2>/dev/null ${options}`, PLAIN);
    expect(output).toBe(inFormat(format));
  });

  test("is the working directory's where the scripts' settings differ", () => {
    const folder = suiteWith({ format: 'json' });
    folder.write('b.sh', CLEAN);
    expect(folder.run(['t', 'b.sh']).stdout).toBe(inFormat('annotated'));
  });

  test('in the settings may be any that there is, and no other', () => {
    expect(schema.properties.format.enum).toEqual(Object.keys(FORMATS));
    expect(suiteWith({ format: 'long' }).run(['t'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/t\/\.chainlint\.json: 'format': .*"full"/),
    });
  });
});

test('the legend lists every message', () => {
  const names = Array.from({ length: 12 }, (_, index) => `${index}.sh`);
  const folder = scratch(Object.fromEntries(names.map((name) => [name, NEVER_READ])));
  expect(folder.run(['.']).stderr.match(/^ {2}\d+\.sh:1: /gm)).toHaveLength(12);
});

describe('--statistics', () => {
  const folder = scratch({
    'a.sh': BROKEN,
    'b.sh': NEVER_READ,
    'c.sh': NEVER_READ,
    'clean.sh': CLEAN,
  });

  test('counts by rule, most first, in place of the report', () => {
    expect(folder.run(['--statistics', '.'])).toMatchObject({
      status: 1,
      stderr: '',
      stdout: 'findings  rule    fixable\n       2  unread        0\n       1  amp           1\n',
    });
    expect(folder.run(['--statistics', 'clean.sh'])).toMatchObject({ status: 0, stdout: '' });
  });

  test('is JSON where that is the format', () => {
    expect(JSON.parse(folder.run(['--statistics', '--format=json', 'a.sh']).stdout)).toEqual({
      version: 1,
      statistics: [{ rule: 'amp', findings: 1, fixable: 1 }],
      summary: { scripts: 1, tests: 1, findings: 1 },
    });
  });

  test('is not mixed into a patch', () => {
    expect(folder.run(['--statistics', '--diff', '.'])).toMatchObject({ status: 2, stdout: '' });
  });
});

describe('--exclude', () => {
  const folder = scratch({
    '.chainlint.json': '{"ignore": ["t/ignored.sh"]}',
    't/ignored.sh': BROKEN,
    't/a.sh': BROKEN,
    't/b.sh': BROKEN,
    't/vendor/c.sh': BROKEN,
    'elsewhere/.keep': '',
  });
  const namesLeft = (args, directory = '.') =>
    folder
      .places(args, { cwd: folder.path(directory) })
      .map((place) => /(\w+)\.sh/.exec(place)[1])
      .join('');

  test.each([
    [['--exclude', 't/vendor', 't'], '.', 'ab'],
    [['--exclude=./t/vendor/', '--exclude=t/a.*', 't'], '.', 'b'],
    [['--exclude=t/{a,b}.sh', 't'], '.', 'c'],
    [['--exclude=t/a.sh', 't/a.sh', 't/b.sh'], '.', 'b'],
    [['--exclude=vendor', '.'], 't', 'ab'],
    [['--exclude=../t/vendor', '../t'], 'elsewhere', 'ab'],
    [['--exclude=**/vendor', '../t'], 'elsewhere', 'ab'],
  ])('%j from %s leaves %s', (args, directory, names) => {
    expect(namesLeft(args, directory)).toBe(names);
  });

  test('takes an absolute path, and no negation', () => {
    expect(namesLeft([`--exclude=${folder.path('t/vendor')}`, 't'])).toBe('ab');
    expect(folder.run(['--exclude=!t/a.sh', 't']).status).toBe(2);
  });
});

describe('--quiet', () => {
  const folder = scratch({
    'a.sh': BROKEN,
    'b.bats': 'bats_load_library absent\n@test "a" { grep "$widget" file; }\n',
    'perl.t': '#!/usr/bin/perl\n',
  });
  const scripts = ['a.sh', 'b.bats', 'perl.t'];

  test('leaves out the notes and the summary, but no finding', () => {
    const { stdout } = folder.run(scripts);
    expect(folder.run(['--quiet', ...scripts])).toMatchObject({ status: 1, stdout, stderr: '' });
    expect(folder.run(['-q', '--format=full', 'a.sh']).stdout).toMatch(/a &&\n\n$/);
  });

  test('keeps errors', () => {
    expect(folder.run(['--quiet', 'gone.sh', 'perl.t'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^chainlint: gone\.sh: .*\n$/),
    });
  });
});

describe('a clean run', () => {
  const folder = scratch({ 'a.sh': CLEAN + CLEAN, 'b.sh': CLEAN, 'old/c.sh': BROKEN });
  folder.run(['--write-baseline=known.json', 'old']);

  testOnTerminal.each([
    ['a.sh b.sh', 'checked 3 tests in 2 scripts: no findings\n'],
    [
      '--baseline=known.json old',
      'checked 1 test in 1 script: no new findings; 1 accepted by the baseline (--no-baseline shows them)\n',
    ],
    ['--format=gcc b.sh', 'checked 1 test in 1 script: no findings\n'],
    ['--format=gcc b.sh 2>/dev/null', ''],
    ['--quiet a.sh', ''],
    ['--compat a.sh', ''],
    ['a.sh | cat', ''],
    ['a.sh gone.sh 2>/dev/null', ''],
  ])('on a terminal, with %s, says %j', (options, output) => {
    expect(onTerminal(folder, options)).toBe(output);
  });
});

test('-V is --version', () => expect(scratch().run(['-V']).stdout).toBe(`${version}\n`));
