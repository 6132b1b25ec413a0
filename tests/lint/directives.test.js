const { lint } = require('../helpers/core');

const places = (lines, options) =>
  lint(`${lines.join('\n')}\n`, options).map(({ line, rule }) => `${line} ${rule}`);
const bats = (title) => [`@test "${title}" {`, '  ! frob show', '  frob verify', '}'];
const sharness = (title) => [`test_expect_success '${title}' '`, '  frob', '  frob', "'"];
const block = (title) => [
  `begin_test "${title}"`,
  '(',
  'set -e',
  '! frob',
  'frob',
  ')',
  'end_test',
];
const COMMENT = '# chainlint disable=amp,errexit';
const PLAIN = { plain: true };

describe.each([
  ['Bats', bats, 'errexit', 2, {}],
  ['sharness', sharness, 'amp', 2, {}],
  ['titled blocks', block, 'errexit', 4, PLAIN],
])('a comment before the first test, in %s', (_, declare, rule, lineInTest, options) => {
  const under = (...head) => places([...head, ...declare('one'), ...declare('two')], options);
  const second = (headLength) => [`${headLength + declare('').length + lineInTest} ${rule}`];

  test('covers that test if it stands right above it', () => {
    expect(under(COMMENT)).toEqual(second(1));
    expect(under('# A suite.', '', COMMENT, '# as it may be gone')).toEqual(second(4));
    expect(under('. ./lib.sh', COMMENT)).toEqual(second(2));
  });

  test('covers the file with an empty line below it, or above other code', () => {
    expect(under(COMMENT, '')).toEqual([]);
    expect(under(`${COMMENT}\r`, ' \r', '# the first')).toEqual([]);
    expect(under(COMMENT, 'colour=red')).toEqual([]);
    expect(under(COMMENT, 'setup () { frob; }')).toEqual([]);
  });
});

test('above the first command of a plain script, a comment is for that command if it needs one', () => {
  const rest = ['! frob b', 'frob verify'];
  expect(places([COMMENT, '! frob a', ...rest], PLAIN)).toEqual(['3 errexit']);
  expect(places([COMMENT, '', '! frob a', ...rest], PLAIN)).toEqual([]);
  expect(places([COMMENT, 'frob start', ...rest], PLAIN)).toEqual([]);
});

const withComment = (comment) =>
  places(['@test "a" {', `  ! frob show ${comment}`, '  frob verify', '}']);

test.each([
  '# chainlint disable=ERREXIT',
  '# chainlint: disable=errexit',
  '#chainlint:disable=errexit',
  '## Chainlint : Disable = amp , Errexit -- it may be gone',
  '# CHAINLINT DISABLE=ALL',
  '# chainlint disable=errexit run it anyway',
  '# shellcheck disable=SC2086 # chainlint disable=errexit',
])('%s works', (comment) => expect(withComment(comment)).toEqual([]));

test.each([
  '# chainlint disable',
  '# chainlint disable errexit',
  '# chainlint disable: errexit',
  '# chainlint disable="errexit"',
  '# chainlint disable=amp errexit',
  '# chainlint disable=amp disable=errexit',
  '# chainlint disable=erexit',
  '# chainlint-disable errexit',
  '# chainlint-disable-next-line',
  '# chainlint_disable=errexit',
  '# chainlint disabel errexit',
  '# chainlint disabled=errexit',
  '# chainlint: ignore[errexit]',
  '# chainlint ignore',
  '# chainlint enable=pipe',
  '# chainlint off',
  '# chainlint: ok',
  '# chainlint errexit',
  '# chianlint disable=errexit',
  '# chain-lint disable=errexit',
  '# it may be gone; chainlint disable=errexit',
  '# nolint:chainlint',
  '# disable=errexit',
  '# shellcheck disable=errexit',
])('%s is reported, and silences nothing', (comment) => {
  expect(withComment(comment)).toEqual(['2 errexit', '2 unused-disable']);
});

test.each([
  '# chainlint',
  '# chainlint.pl objects to this',
  '# chainlint ignores this',
  '# chainlint on Windows is slow',
  '# chainlint disabled for speed in this suite',
  '# chainlint: t/t0001-init.sh',
  '# chainlint: this is meant to fail',
  '# write `# chainlint disable=RULE` to silence it',
  '# chains disable the cache',
  '# pylint: disable=all',
])('%s is only a comment', (comment) => expect(withComment(comment)).toEqual(['2 errexit']));
