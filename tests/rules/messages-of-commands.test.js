const { lint } = require('../helpers/core');

const messagesOf = (body, options) =>
  lint(`test_expect_success 'case' - <<\\BODY\n${body}\nBODY\n`, {
    disable: ['unread', 'stale', 'unset', 'amp'],
    ...options,
  }).map(({ message }) => message);

test.each([
  ['cat <<EOF\nEOF &&', 'has more on its line'],
  ['cat <<EOF\nEOF ', 'has a trailing blank'],
  ['cat <<-EOF\n  EOF', 'is indented with spaces'],
  ['cat <<EOF\n\tEOF', "write '<<-'"],
  ['cat <<EOF\ntext \\\nEOF', 'by a backslash'],
  ['[ ! ready ]', 'is always false'],
  ['local id=$(frob id)\ntest $? = 0', 'declare the variable first'],
  ['frob\necho done\ntest $? = 0', "the status of the 'echo'"],
])('%j: %s', (body, part) => {
  expect(messagesOf(body)).toEqual([expect.stringContaining(part)]);
});

test("inverted-grep puts the '!' where the harness's own grep takes it", () => {
  expect(messagesOf('test_grep -qv panic log', { enable: ['inverted-grep'] })).toEqual([
    expect.stringContaining("'test_grep ! -q panic log'"),
  ]);
});
