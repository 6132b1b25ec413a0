const { lint } = require('../helpers/core');

const inSharness = (code) => `test_expect_success 'a' '\n${code}\n'\n`;
const inBats = (code) => `@test "a" {\n${code}\n}\n`;

test.each([
  [inSharness('grep -qv panic log'), "'! grep -q panic log'"],
  [inSharness('test_grep -v panic log'), "'test_grep ! panic log'"],
  [inBats('frob | grep -v -e blue'), "'! ... | grep -e blue || false'"],
])('an inverted grep is told the negation that works there: %j', (script, negation) => {
  const findings = lint(script, { enable: ['inverted-grep'], disable: ['stale'] });
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining(negation)]);
});
