const { once } = require('node:events');
const { open } = require('node:fs/promises');
const { EXTREMES } = require('../helpers/extremes');
const { BROKEN, CHAINLINT, CLEAN, scratch } = require('../helpers/scratch');

describe('threads', () => {
  const names = Array.from({ length: 30 }, (_, index) => `t${(index * 7) % 30}.sh`);
  const folder = scratch(
    Object.fromEntries(names.map((name, index) => [name, (BROKEN + CLEAN).repeat(index)])),
  );

  test.each(['annotated', 'json'])('%s is in argument order for any --jobs', (format) => {
    const [one, ...more] = ['1', '2', '5', '0'].map(
      (jobs) => folder.run(['-j', jobs, `--format=${format}`, ...names]).stdout,
    );
    expect([...new Set(one.match(/t\d+\.sh/g))]).toEqual(names.slice(1));
    for (const output of more) expect(output).toBe(one);
  });

  test('an explicit --jobs uses workers, and a small job otherwise does not', () => {
    expect(folder.run(['-j3', '--stats', ...names]).stderr).toMatch(
      /^worker 3: [1-9]\d* scripts.*\ntotal: 3 workers, 30 scripts, 870 tests, 435 errors/m,
    );
    expect(folder.run(['--stats', ...names]).stderr).toContain('total: 1 workers');
  });

  test.each([
    [2, 1],
    [3, 1],
    [4, 2],
    [8, 4],
    [64, 5],
  ])('on %i cores, a suite of 5 MiB gets %i threads', (cores, threads) => {
    const suite = scratch({
      'cores.js': `require('node:os').availableParallelism = () => ${cores};`,
      ...Object.fromEntries(names.slice(-5).map((name) => [name, `#${'x'.repeat(2 ** 20)}\n`])),
    });
    const args = ['-r', './cores.js', CHAINLINT, '--no-cache', '--stats', '.'];
    expect(suite.exec(process.execPath, args).stderr).toContain(`total: ${threads} workers`);
  });

  test.each([
    ['are refused', "threads.Worker = class { constructor() { throw new Error('no'); } };"],
    ['cannot start', 'if (!threads.isMainThread) process.exit(1);'],
  ])('where workers that nobody asked for %s, the main thread does all', (_, sabotage) => {
    const script = `${BROKEN}#${'x'.repeat(2 ** 20)}\n`;
    const suite = scratch({
      'sandbox.js': `require('node:os').availableParallelism = () => 8;
        const threads = require('node:worker_threads');
        ${sabotage}`,
      ...Object.fromEntries(names.slice(-3).map((name) => [name, script])),
    });
    const args = ['-r', './sandbox.js', CHAINLINT, '--no-cache', '--stats', '.'];
    expect(suite.exec(process.execPath, args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^worker 1: 3 scripts, 3 tests, 3 errors\nworker 2: 0/m),
    });
  });

  test('a worker that dies gives status 2 and the name of its file', () => {
    const { make } = EXTREMES['links in a chain'];
    const { status, stdout, stderr } = scratch({ 'huge.sh': make(1_000_000), 'b.sh': BROKEN }).exec(
      process.execPath,
      ['--max-old-space-size=64', CHAINLINT, '-j2', '--format=gcc', 'huge.sh', 'b.sh'],
    );
    expect([status, stdout]).toEqual([2, expect.stringMatching(/^b\.sh:2/)]);
    expect(stderr).toMatch(/^chainlint: huge\.sh: .*died.*\n$/);
  });
});

test.each(['full', 'sarif'])(
  'a large run, whose reports wait packed, prints the same %s',
  (format) => {
    const padding = Array.from({ length: 5 }, (_, index) => [
      `large/${index}.sh`,
      '# é\n'.repeat(700_000),
    ]);
    const folder = scratch({ 'a.sh': `# é\n${BROKEN}`, ...Object.fromEntries(padding) });
    const { stdout } = folder.run([`--format=${format}`, 'a.sh']);
    expect(stdout).toContain('amp');
    for (const jobs of ['-j1', '-j2']) {
      expect(folder.run([jobs, `--format=${format}`, 'a.sh', 'large']).stdout).toBe(stdout);
    }
  },
);

test('a large job sets no V8 flag', () => {
  const folder = scratch({
    'large.sh': CLEAN.repeat(30_000),
    'spy.js': "require('node:v8').setFlagsFromString = (flag) => console.error(flag);",
  });
  expect(folder.exec(process.execPath, ['-r', './spy.js', CHAINLINT, 'large.sh'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

describe('pipes and signals', () => {
  const folder = scratch({ 'a.sh': BROKEN.repeat(20_000) });

  test('a closed pipe ends quietly', () => {
    expect(
      folder.shell('chainlint --format=gcc a.sh | head -n 1; echo ${PIPESTATUS[0]}'),
    ).toMatchObject({
      stdout: expect.stringMatching(/^a\.sh:2:.*\n1\n$/),
      stderr: '',
    });
  });

  test('large output into a slow pipe arrives whole', () => {
    expect(folder.shell('chainlint --format=gcc a.sh | { sleep 2; grep -c amp; }').stdout).toBe(
      '20000\n',
    );
  });

  test('output that cannot be written is no pass', () => {
    const { status, stderr } = folder.shell(
      'ulimit -f 1; trap "" XFSZ; chainlint --disable=amp --emit-all a.sh >out',
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^chainlint: cannot write the output: .*\n$/),
    ]);
  });

  test('Ctrl-C ends it while it is busy', async () => {
    folder.shell('mkfifo endless.sh');
    const child = folder.start(['-j2', 'a.sh', 'endless.sh']);
    // Opening the other end returns once chainlint is reading; it then waits for ever.
    const writer = await open(folder.path('endless.sh'), 'w');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    await writer.close();
  });
});
