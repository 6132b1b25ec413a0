const { recipe } = require('../helpers/docs');
const { BROKEN, CLEAN, scratch, testWith } = require('../helpers/scratch');

testWith('make')('the Makefile recipe stops the tests at a finding', () => {
  const folder = scratch({
    Makefile: `${recipe('docs/gates.md', 'A sharness Makefile')}\ntest:\n\t@echo tests ran\n`,
    't0001.t': CLEAN,
  });
  expect(folder.exec('make', ['-s', 'test'])).toMatchObject({ status: 0, stdout: 'tests ran\n' });
  folder.write('t0002.t', BROKEN);
  expect(folder.exec('make', ['-s', 'test'])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/\?!AMP\?!\n3 \tb\n$/),
  });
});

test('the per-script recipe stops a script with a finding', () => {
  const folder = scratch({
    'test-lib.sh': `${recipe('docs/gates.md', 'Each script checks itself')}test_expect_success () { echo ran; }\n`,
    'clean.sh': `. ./test-lib.sh\n${CLEAN}`,
    'broken.sh': `. ./test-lib.sh\n${BROKEN}`,
  });
  expect(folder.exec('sh', ['clean.sh'])).toMatchObject({ status: 0, stdout: 'ran\n' });
  expect(folder.exec('sh', ['broken.sh'])).toMatchObject({ status: 1, stdout: '' });
  expect(folder.exec('sh', ['broken.sh'], { env: { TEST_CHAINLINT: '0' } }).stdout).toBe('ran\n');
});
