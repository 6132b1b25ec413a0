const { rmSync, symlinkSync } = require('node:fs');
const { BROKEN, CLEAN, REPAIRED, scratch } = require('../helpers/scratch');

const OTHER = BROKEN.replace('broken', 'other');
const USE = '--baseline=base.json';

/** As the first release wrote it. Every later one must read it. */
const VERSION_1 = `{
  "version": 1,
  "files": {
    "t/a.sh": [
      {
        "test": "broken",
        "rule": "amp",
        "count": 1,
        "code": [
          "a"
        ]
      }
    ]
  }
}
`;

function frozen(files) {
  const folder = scratch(files);
  expect(folder.run(['--write-baseline=base.json', 't'])).toMatchObject({ status: 0, stdout: '' });
  return folder;
}

test('version 1 is written, and read from the settings in any directory', () => {
  expect(frozen({ 't/a.sh': BROKEN, 't/b.sh': CLEAN }).read('base.json')).toBe(VERSION_1);
  const folder = scratch({
    't/a.sh': BROKEN,
    'base.json': VERSION_1,
    '.chainlint.json': '{"baseline": "base.json"}',
  });
  expect(folder.run(['a.sh'], { cwd: folder.path('t') })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test('moved tests stay quiet, and a new break in an old test is the one reported', () => {
  const folder = frozen({ 't/a.sh': BROKEN + OTHER });
  folder.write('t/a.sh', CLEAN + OTHER + BROKEN);
  expect(folder.run([USE, 't'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  folder.write('t/a.sh', BROKEN.replace('\ta', '\tnew\n\ta') + OTHER);
  expect(folder.places([USE, 't'])).toEqual(['t/a.sh:2 amp']);
});

test('entries that no longer apply are mentioned, and fail nothing', () => {
  const folder = frozen({ 't/a.sh': BROKEN, 't/b.sh': BROKEN });
  folder.write('t/a.sh', REPAIRED);
  rmSync(folder.path('t/b.sh'));
  const { status, stderr } = folder.run([USE, 't']);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/t\/a\.sh: amp in 'broken'\n.*t\/b\.sh: the file is gone/),
  ]);
});

test('writing for one script keeps the entries of the others', () => {
  const folder = frozen({ 't/a.sh': BROKEN, 't/b.sh': BROKEN });
  folder.write('t/b.sh', CLEAN);
  folder.run(['--write-baseline=base.json', 't/b.sh']);
  expect(folder.read('base.json')).toBe(VERSION_1);
});

test('--fix leaves recorded findings alone', () => {
  const folder = frozen({ 't/a.sh': OTHER });
  folder.write('t/a.sh', OTHER + BROKEN);
  expect(folder.run([USE, '--fix', 't']).status).toBe(0);
  expect(folder.read('t/a.sh')).toBe(OTHER + REPAIRED);
});

test.each([
  [VERSION_1.slice(0, 60), 'not valid JSON'],
  [VERSION_1.replace('"count": 1', '"count": "one"'), 'is damaged'],
  [VERSION_1.replace('"version": 1', '"version": 2'), 'newer than this chainlint'],
  [BROKEN, 'not valid JSON'],
])('%j is a clear error, and is not overwritten', (content, cause) => {
  const folder = scratch({ 'a.sh': CLEAN, 'base.json': content });
  for (const option of [USE, '--write-baseline=base.json']) {
    const { status, stderr } = folder.run([option, 'a.sh']);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(`^chainlint: baseline base.json: .*${cause}.*\n$`),
    ]);
  }
  expect(folder.read('base.json')).toBe(content);
});

test('a missing baseline is an error', () => {
  expect(scratch({ 'a.sh': CLEAN }).run([USE, 'a.sh'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('base.json: no such file'),
  });
});

test.each([
  ['t/a.sh', BROKEN],
  ['t/a.sh', ''],
  ['t/a.test', BROKEN],
])('--write-baseline takes %s holding %j for a forgotten file name', (name, content) => {
  const folder = scratch({ [name]: content, 't/b.sh': BROKEN });
  const { status, stderr } = folder.shell('chainlint --write-baseline t/*');
  expect([status, folder.read(name)]).toEqual([2, content]);
  expect(stderr).toMatch(/^chainlint: .*--write-baseline takes the file to write first.*\n$/);
  expect(stderr).not.toContain('remove');
});

describe('through a symlink', () => {
  const QUIET = { status: 0, stdout: '', stderr: '' };
  function linked(files, links) {
    const folder = scratch({ 'repo/t/a.sh': BROKEN, ...files });
    for (const [name, target] of Object.entries(links)) {
      symlinkSync(folder.path(target), folder.path(name));
    }
    return folder;
  }

  test.each([
    ['--baseline=repo/base.json', 'link/t'],
    ['--baseline=link/base.json', 'repo/t'],
    ['--baseline=repo/base.json', 'tests'],
  ])('%s matches %s, and is written the same', (option, scripts) => {
    const folder = linked({ 'repo/base.json': VERSION_1 }, { link: 'repo', tests: 'repo/t' });
    expect(folder.run([option, scripts])).toMatchObject(QUIET);
    rmSync(folder.path('repo/base.json'));
    folder.run([option.replace('--', '--write-'), scripts]);
    expect(folder.read('repo/base.json')).toBe(VERSION_1);
  });

  test('the settings are found, with their baseline and what they ignore', () => {
    const files = {
      'repo/base.json': VERSION_1,
      'repo/t/b.sh': BROKEN,
      'repo/.chainlint.json': '{"baseline": "base.json", "ignore": ["t/b.sh"]}',
    };
    expect(linked(files, { tests: 'repo/t' }).run(['tests'])).toMatchObject(QUIET);
  });

  test('a key that goes through one matches by either way, and stays', () => {
    const folder = linked({ 'ci/base.json': VERSION_1 }, { 'ci/t': 'repo/t' });
    for (const scripts of ['ci/t', 'repo/t']) {
      expect(folder.run(['--baseline=ci/base.json', scripts])).toMatchObject(QUIET);
      folder.run(['--write-baseline=ci/base.json', scripts]);
      expect(folder.read('ci/base.json')).toBe(VERSION_1);
    }
  });
});

test('writing a baseline names the next step, unless the settings have taken it', () => {
  const folder = scratch({ 't/a.sh': BROKEN });
  const write = () => folder.run(['--write-baseline=known.json', 't']).stderr;
  expect(write()).toContain('--baseline known.json, or put "baseline": "known.json" in .chainlint');
  folder.write('t/.chainlint.json', '{}');
  expect(write()).toContain('"baseline": "../known.json" in t/.chainlint.json');
  folder.write('t/.chainlint.json', '{"baseline": "../known.json"}');
  expect(write()).toBe('chainlint: recorded 1 finding in known.json\n');
});
