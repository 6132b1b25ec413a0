// The advice of the rules on files and variables. Where they report is in selftests/.
const { lint } = require('../helpers/core');

const script = (...bodies) =>
  `#!/bin/sh\n${bodies.map((lines) => `test_expect_success 't' '\n${lines.join(' &&\n')}\n'\n`).join('')}`;
const messages = (text) => lint(text).map(({ message }) => message);

test('the outer shell is named as the cause, though another test sets the name too', () => {
  const body = ['(\nid=one', `frob show "'$id'"\n)`];
  expect(messages(script(body, body))).toEqual([
    expect.stringContaining('expanded before the body runs, so before line 4 sets it'),
    expect.stringContaining('expanded before the body runs, so before line 10 sets it'),
  ]);
});

test.each([
  ['frob name b >expect'],
  ['{\nfrob name b\n} >expect'],
  ['echo "$(frob name b)" >expect'],
])('the line to capture is not the one that writes the expectation: %j', (expectation) => {
  const first = ['echo a >expect', 'frob show a >actual', 'test_cmp expect actual'];
  expect(messages(script(first, ['frob show b', expectation, 'test_cmp expect actual']))).toEqual([
    "this checks 'actual', which still holds the output of line 4; capture that of line 8",
  ]);
});

test.each([
  ['widget', 'wigdet', true],
  ['opt', 'opts', true],
  ['first_widget', 'frist_widgets', true],
  ['bare', 'bareA', false],
  ['iid', 'mid', false],
  ['port', 'post', false],
  ['file1', 'file2', false],
  ['FROB_DIR', 'FROB_DIR_1', false],
])('$%s is offered for $%s: %s', (set, read, isOffered) => {
  const advice = isOffered ? `did you mean '$${set}'?` : 'set it, or mend its name';
  expect(messages(script([`${set}=one`, `frob "$${read}"`]))).toEqual([
    `nothing sets '$${read}', so it is empty here; ${advice}`,
  ]);
});

test('a capture in another directory is not said to hold old output', () => {
  const first = ['frob list 2>err', 'grep slow err'];
  expect(messages(script(first, ['(\ncd sub', 'frob list', '! grep slow err\n)']))).toEqual([
    "nothing has written 'err' in this directory; capture the output of line 9",
  ]);
});
