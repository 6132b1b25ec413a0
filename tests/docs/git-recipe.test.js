const { recipe } = require('../helpers/docs');
const { BROKEN, CLEAN, scratch, testWith } = require('../helpers/scratch');

// Two targets of one run share the variable, as in Git's t/Makefile.
const MAKEFILE = `include ../config.mak
CHAINLINT = echo chainlint.pl
test: check-chainlint test-chainlint
\t@echo tests ran
check-chainlint:
\t@$(CHAINLINT) fixtures
test-chainlint:
\t@$(CHAINLINT) t0001.sh
`;

testWith('make')(
  "the line for Git's config.mak replaces the linter, but not in its selftest",
  () => {
    const folder = scratch({
      'config.mak': recipe('docs/chainlint-pl.md', "In Git's `make test`"),
      't/Makefile': MAKEFILE,
      't/t0001.sh': CLEAN,
    });
    const makeTest = () => folder.exec('make', ['-s', '-C', 't', 'test']);
    expect(makeTest()).toMatchObject({ status: 0, stdout: 'chainlint.pl fixtures\ntests ran\n' });
    folder.write('t/t0001.sh', BROKEN);
    expect(makeTest()).toMatchObject({ status: 2, stdout: expect.stringContaining('?!LINT') });
  },
);
