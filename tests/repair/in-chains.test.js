// Which broken chains, unguarded loops and wide fallbacks `--fix` takes to be slips.
const { DATA_RULES, fix, lint, QUOTINGS } = require('../helpers/core');

const OPTIONS = { disable: DATA_RULES };
const script = (code) => QUOTINGS['here-doc'](`${code}\n`);

test.each([
  'frob list >actual',
  'id=$(frob new)',
  '"$FROB" add one',
  'env LC_ALL=C frob add one',
  'test_must_fail frob add one 2>err',
  '! frob show old',
  'grep blue actual',
  'sort list >sorted',
  'rm -f old',
  'mkdir new',
  'cd dir && frob add one',
  'test_when_finished "rm old"',
  'if frob has one; then frob show one; fi',
])('joins %j to what follows', (code) => {
  expect(fix(script(`${code}\nfrob verify`), OPTIONS)).toBe(script(`${code} &&\nfrob verify`));
});

test.each([
  'grep ERROR log >actual\ntest ! -s actual',
  'errors=$(grep ERROR log)\ntest -z "$errors"',
  'frob lookup x >actual\ntest_must_be_empty actual',
  'frob search x >actual\nfrob verify',
  'frob add x 2>err\ngrep refused err',
  'frob add locked\ntest_path_is_missing locked',
  'frob merge side\nfrob merge --abort',
  'frob --no-such-option\nfrob verify',
  'frob add x # fails the second time\nfrob verify',
  'frob stop\nfrob start',
  'cat log\nfrob verify',
  'rm old\nfrob verify',
  'timeout 1 frob serve\nfrob verify',
  '"$@"\nfrob verify',
  '! mkdir new\nfrob verify',
  'frob lookup x &&\n\techo found\nfrob verify',
  'frob has x && frob show x\nfrob verify',
  'test -f old &&\n\trm -f old\nfrob verify',
  'while frob poll; test -e busy; do frob step || return 1; done',
  'until frob ping; do frob start; done',
  'for n in 1 2 3; do test $n -lt 3 || break; done',
  'for n in 1 2 3; do frob next || break; done',
  'frob list &&\ntest -f old && rm -f old || true',
  'frob wait && touch done &\nfrob verify',
])('reports %j, and leaves it', (code) => {
  const findings = lint(script(code), OPTIONS);
  expect(findings.length).toBeGreaterThan(0);
  expect(findings.filter(({ fixable }) => fixable)).toEqual([]);
});

test('the message warns where there is no repair, and under --compat is that of old', () => {
  const warns = (code, compat) =>
    lint(script(`${code}\nfrob verify`), { ...OPTIONS, compat })[0].message.includes('all is well');
  const codes = ['frob add one', 'frob stop', 'rm old 2>/dev/null'];
  expect(codes.map((code) => warns(code, false))).toEqual([false, true, true]);
  expect(codes.map((code) => warns(code, true))).toEqual([false, false, true]);
});
