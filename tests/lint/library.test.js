const library = require('../../src/index');

const { lint } = library;
const inTest = (body) => `test_expect_success 'title' '\n${body}\n'\n`;
const messagesOf = (text, options) => lint(text, options).map(({ message }) => message);

test('exports lint and nothing else', () => expect(Object.keys(library)).toEqual(['lint']));

test('a finding has its range, test and repairability', () => {
  expect(lint(inTest('echo 😀 >out\nverify'))).toEqual([
    {
      line: 2,
      column: 10,
      endLine: 2,
      endColumn: 13,
      rule: 'amp',
      message: "a failure of this statement is ignored; add '&&' after it",
      test: 'title',
      fixable: true,
    },
  ]);
});

test('text is a plain script only on request, and then runs under set -e', () => {
  const text = '! frob show a\nfrob verify\n';
  expect(lint(`#!/bin/sh\nset -e\n${text}`)).toEqual([]);
  expect(lint(text, { plain: true })).toMatchObject([{ rule: 'errexit', line: 1, test: null }]);
  expect(lint(inTest('a\nb'), { plain: true })).toMatchObject([{ rule: 'amp' }]);
});

test('a name wins over all', () => {
  const text = inTest('a && b || true\ntest c');
  const rules = lint(text, { disable: ['all'], enable: ['mask'] }).map(({ rule }) => rule);
  expect(rules).toEqual(['mask']);
});

test('an unknown rule is refused with the nearest name', () => {
  expect(() => lint('', { enable: ['pip'] })).toThrow("no rule 'pip'; did you mean 'pipe'?");
});

test('nesting is refused only past the limit', () => {
  const nested = (depth) => inTest(`${'( '.repeat(depth)}a${' )'.repeat(depth)}`);
  expect(lint(nested(200))).toEqual([]);
  expect(() => lint(nested(201))).toThrow('200 levels');
});

test.each([
  [inTest('for i in 1; do a; done'), "end its body with '|| return 1'"],
  [inTest('x=$(for i in 1; do a; done)'), "end its body with '|| exit 1'"],
  [inTest('cat <<-EOF\n  EOF'), "the 'EOF' on line 3 is indented with spaces"],
  [inTest('cat <<EOF\nEOF &&\nb'), "the 'EOF' on line 3 has more on its line"],
  [inTest('cat <<EOF\nEOF '), "the 'EOF' on line 3 has a trailing blank"],
  [inTest("# it won't\na"), 'apostrophe in a comment'],
  [`${inTest('a')}test_done\n${inTest('b').repeat(2)}`, 'the 2 tests after it'],
  ["test_expect_sucess 'a b' 'c'", "write 'test_expect_success'"],
])('the message for %j says what to do', (text, advice) => {
  expect(messagesOf(text)).toEqual([expect.stringContaining(advice)]);
});
