const { recipe } = require('../helpers/docs');
const { broken } = require('../helpers/repository');
const { CLEAN, scratch } = require('../helpers/scratch');

test('the sample settings make one suite strict, warn in one, and put one under a baseline', () => {
  const folder = scratch({
    '.chainlint.json': recipe('docs/settings.md', '.chainlint.json'),
    't/t1.sh': broken('old'),
    't/perf/p1.sh': broken('slow'),
    'contrib/subtree/t/t2.sh': CLEAN,
    'contrib/other/t3.sh': broken('elsewhere'),
  });
  expect(folder.run([]).stderr).toContain('--write-baseline t/known.json writes it');
  expect(folder.run(['--write-baseline', 't/known.json']).stderr).toBe(
    'chainlint: recorded 1 finding in t/known.json; left out 1 in scripts that do not use it\n',
  );
  expect(folder.run([])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^t\/perf\/p1\.sh:2:\d+: warning: amp: [^]*; 1 accepted by/),
    stderr: '',
  });

  folder.write('t/t1.sh', broken('old') + broken('new'));
  folder.write('contrib/subtree/t/t2.sh', broken('strict'));
  const { status, stdout } = folder.run(['--format=gcc']);
  expect([status, stdout.match(/^\S+:\d+(?=:\d+: error)/gm)]).toEqual([
    1,
    ['t/t1.sh:6', 'contrib/subtree/t/t2.sh:2'],
  ]);
});
