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
    stdout: expect.stringMatching(/^t0002\.t:2:2: amp: a failure/),
  });
});

testWith('make')(
  "the line for Git's config.mak reaches the suite, and not chainlint.pl's selftest",
  () => {
    const folder = scratch({
      'config.mak': recipe('docs/gates.md', "Git's own suite"),
      Makefile: [
        '-include config.mak',
        'CHAINLINT = echo perl',
        'test: check-chainlint test-chainlint',
        'check-chainlint: ; @$(CHAINLINT) fixtures',
        'test-chainlint: ; @$(CHAINLINT) t0001.sh\n',
      ].join('\n'),
      't0001.sh': BROKEN,
    });
    expect(folder.exec('make', ['-s'])).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^perl fixtures\n[^]*LINT: missing '&&'/),
    });
  },
);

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
