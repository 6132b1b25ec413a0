const { rmSync } = require('node:fs');
const { BROKEN, CLEAN, REPAIRED, scratch } = require('../support/scratch');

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
