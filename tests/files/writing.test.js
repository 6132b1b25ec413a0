const { readdirSync } = require('node:fs');
const { BROKEN, CHAINLINT, REPAIRED, scratch } = require('../helpers/scratch');

/** A folder, and the means to run in it with `code` loaded first, on every thread. */
function withPreload(files, code) {
  const folder = scratch({ ...files, 'preload.js': `const fs = require('node:fs');\n${code}` });
  const run = (args) => folder.exec(process.execPath, ['-r', './preload.js', CHAINLINT, ...args]);
  return { ...folder, run };
}

describe('a signal in the middle of a write', () => {
  const names = ['a.sh', 'b.sh', 'c.sh', 'd.sh'];
  const signalled = (signal) =>
    withPreload(
      Object.fromEntries(names.map((name) => [`t/${name}`, BROKEN])),
      `fs.fsyncSync = () => process.kill(process.pid, '${signal}');`,
    );

  test.each([
    ['SIGINT', '-j1'],
    ['SIGINT', '-j3'],
    ['SIGTERM', '-j1'],
    ['SIGHUP', '-j3'],
  ])('%s with %s ends --fix after that file, and leaves no other', (signal, jobs) => {
    const folder = signalled(signal);
    expect(folder.run(['--fix', jobs, 't']).signal).toBe(signal);
    expect(readdirSync(folder.path('t'))).toEqual(names);
    expect(names.map((name) => folder.read(`t/${name}`))).toEqual([
      REPAIRED,
      BROKEN,
      BROKEN,
      BROKEN,
    ]);
  });

  test('leaves nothing beside a baseline', () => {
    const folder = signalled('SIGINT');
    expect(folder.run(['--write-baseline=t/z.json', 't']).signal).toBe('SIGINT');
    expect(readdirSync(folder.path('t'))).toEqual([...names, 'z.json']);
  });
});

test('a file that is overwritten in place is restored when the write fails', () => {
  const folder = withPreload(
    { 't/a.sh': BROKEN },
    `require('node:child_process').spawnSync = () => ({ status: 1 });
    fs.fsyncSync = () => { fs.fsyncSync = () => {}; throw new Error('disk full'); };`,
  );
  expect(folder.run(['--fix', 't']).stderr).toContain('t/a.sh: not repaired: disk full');
  expect([folder.read('t/a.sh'), readdirSync(folder.path('t'))]).toEqual([BROKEN, ['a.sh']]);
});

test('--fix refuses a FIFO without waiting for it, and repairs the rest', () => {
  const folder = scratch({ 'a.sh': BROKEN });
  folder.shell('mkfifo pipe.sh');
  expect(folder.run(['--fix', 'pipe.sh', 'a.sh'], { timeout: 15_000 })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pipe.sh: not repaired: not a regular file'),
  });
  expect(folder.read('a.sh')).toBe(REPAIRED);
});

test.each(['lib.sh a.sh', 'a.sh lib.sh'])('--fix %s reports no helper that it repaired', (args) => {
  const folder = scratch({
    'lib.sh': "helper () {\n\ta\n\tb\n}\ntest_expect_success 'own' 'helper'\n",
    'a.sh': ". ./lib.sh\ntest_expect_success 'calls' 'helper'\n",
  });
  const { status, stdout } = folder.run(['--fix', '--enable=helper', ...args.split(' ')]);
  expect([status, stdout, folder.read('lib.sh')]).toEqual([0, '', expect.stringContaining('a &&')]);
});

test.each([
  ['in another language', [], `#!/usr/bin/perl\n${BROKEN}`, 0],
  ['that is binary', [], '\0\x01\xff\x02', 2],
  ['with CR alone', [], BROKEN.replaceAll('\n', '\r'), 2],
  ['nested too deep', [], '( '.repeat(500), 2],
  ['over the size limit', [], '# filler\n'.repeat(4_000_000), 2],
  ['under bad settings', ['--stdin-filename=bad/a.sh', '--format=json'], BROKEN, 2],
  ['with a missing baseline', ['--baseline=none.json'], BROKEN, 2],
  ['with a bad option', ['--enable=nothing'], BROKEN, 2],
])('--fix - hands back a script %s', (_, args, text, status) => {
  const input = Buffer.from(text, 'latin1');
  const folder = scratch({ 'bad/.chainlint.json': '{' });
  const result = folder.run(['--fix', ...args, '-'], { input, encoding: 'buffer' });
  expect([result.status, result.stdout.equals(input)]).toEqual([status, true]);
});
