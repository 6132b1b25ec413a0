const { isStandardCommand } = require('../../src/harness/command-table');
const { SHARNESS } = require('../../src/harness/sharness');
const { Source } = require('../../src/lexer/source');
const { unquotedText } = require('../../src/lexer/unquote');
const { innermostInvocation } = require('../../src/model/commands/invocation');
const { TestParser } = require('../../src/parser/test-parser');

function invocation(text) {
  const { list } = new TestParser().parse(Source.fromText(text));
  return innermostInvocation(list.statements[0].links[0].simple, SHARNESS);
}

test.each([
  ['grep -q x log', 'quiet', true],
  ['grep -iq x log', 'quiet', true],
  ['grep x log --quie', 'quiet', true],
  ['grep "-q" x log', 'quiet', true],
  ['grep -e -q log', 'quiet', false],
  ['grep -eq log', 'quiet', false],
  ['grep --regex -q log', 'quiet', false],
  ['grep -- -q log', 'quiet', false],
  ['grep -i$quiet x log', 'quiet', false],
  ['grep --null x log', 'delimiter', false],
  ['sed --in-place=.old 1d log', 'in place', true],
  ['sed -ni 1p log', 'in place', true],
  ['sed -ei log', 'in place', false],
  ['read line -d', 'delimiter', false],
])('%s: %s is %s', (text, meaning, expected) => {
  expect(invocation(text).has(meaning)).toBe(expected);
});

test.each([
  ['grep -A 3 x a b', 'input', ['a', 'b']],
  ['grep -e x a', 'input', ['a']],
  ['grep -fpatterns a', 'input', ['patterns', 'a']],
  ['grep "--regexp=a b" c', 'script', ['a b']],
  ['sed -i.old 1d a', 'edited', ['a']],
  ['sort -uo"$out" a', 'output', ['$out']],
  ['sort a --out=b', 'output', ['b']],
  ['jq --arg a b .c d', 'input', ['d']],
  ['cmp a b 1 1', 'input', ['a', 'b']],
  ['cp a b c', 'output', ['c']],
  ['cp -t c a b', 'input', ['a', 'b']],
  ['tee -a log', 'edited', ['log']],
  ['read -r -p prompt -a list line', 'variable', ['list', 'line']],
  ['unset -f helper', 'variable', []],
])('%s: %s', (text, use, expected) => {
  expect(invocation(text).wordsFor(use).map(unquotedText)).toEqual(expected);
});

test.each([
  ['env -u HOME A=b frob -x', 'frob'],
  ['timeout -s KILL 5s nice -n 3 frob', 'frob'],
  ['sudo -u nobody -- frob', 'frob'],
  ['test_expect_code 2 xargs -I {} frob', 'frob'],
  ['test_must_fail ok=sigpipe frob', 'frob'],
  ['command -pv frob', 'command'],
  ['/bin/grep -q x log', 'grep'],
  ['/usr/bin/frob list', '/usr/bin/frob'],
])('%s runs %s', (text, name) => {
  expect(invocation(text).name).toBe(name);
});

test('knows a standard tool by its name or its usual path', () => {
  expect(['sed', '/usr/bin/env', 'frob', './sed'].filter(isStandardCommand)).toEqual([
    'sed',
    '/usr/bin/env',
  ]);
});
