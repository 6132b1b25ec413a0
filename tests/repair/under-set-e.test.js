// What `--fix` writes for `! command` and `a && b`, and what it leaves to the author.
const { spawnSync } = require('node:child_process');
const { DATA_RULES, fix, lint } = require('../helpers/core');
const { testWith } = require('../helpers/scratch');

const OPTIONS = { plain: true, disable: DATA_RULES };
const script = (code) => `#!/bin/bash\nset -e\nid=$(frob new)\n${code}\nfrob verify\n`;
const [A, B] = ['[ -n "$id" ]', '[ "$id" != 0 ]'];

const REPAIRS = [
  ['! frob show old', '! frob show old || false'],
  ['! frob list | grep -q old', '! frob list | grep -q old || false'],
  ['! "$FROB" show old 2>/dev/null', '! "$FROB" show old 2>/dev/null || false'],
  ['! timeout 5 cmp a b', '! timeout 5 cmp a b || false'],
  ['! (cd dir && frob show old)', '! (cd dir && frob show old) || false'],
  [`${A} && ${B}`, `${A}\n${B}`],
  [`\t${A} && ${B} # why`, `\t${A}\n\t${B} # why`],
  [`  ${A} &&\n      ${B}`, `  ${A}\n  ${B}`],
  [`  ${A} && # set\n      ${B}`, `  ${A} # set\n  ${B}`],
  [`  ${A} \\\n    && ${B}`, `  ${A}\n  ${B}`],
  [`  ${A} && \\\n    ${B}`, `  ${A}\n  ${B}`],
  [`{ id=$(frob new); ${A} && ${B}; }`, `{ id=$(frob new); ${A}; ${B}; }`],
  ['! test -e a.o && ! test -e a.obj', '! test -e a.o || false\n! test -e a.obj || false'],
  ['grep -q a log <<END && grep -q b log\na\nEND', 'grep -q a log <<END; grep -q b log\na\nEND'],
  ['grep -q a log <<END &&\na\nEND\ngrep -q b log', 'grep -q a log <<END\na\nEND\ngrep -q b log'],
];

test.each(REPAIRS)('repairs %j', (before, after) => {
  expect(fix(script(before), OPTIONS)).toBe(script(after));
});

test('keeps CRLF', () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const inBats = (code) => crlf(`@test "a" {\n  id=$(frob new)\n  ${code}\n  frob verify\n}\n`);
  expect(fix(inBats(`${A} && ${B}`), { disable: DATA_RULES })).toBe(inBats(`${A}\n  ${B}`));
});

testWith('shellcheck')('ShellCheck has nothing new to say', () => {
  const codes = (texts) => {
    const input = script(texts.join('\n'));
    const { stdout } = spawnSync('shellcheck', ['--format=json', '-'], { input, encoding: 'utf8' });
    return new Set(JSON.parse(stdout).map(({ code }) => code));
  };
  const before = codes(REPAIRS.map(([code]) => code));
  const after = codes(REPAIRS.map(([, code]) => code));
  expect([...after].filter((code) => !before.has(code))).toEqual([]);
});

test.each([
  '! ((i++))',
  '! let i++',
  '! shift',
  '! mkdir out',
  '! ls old',
  '! frob list | sort',
  '! frob show old >out',
  '! frob show old 2>err',
  '! run_as_root mkdir /mnt/frob',
  '! frob cache clean',
  '! frob show old # may fail',
  '# Ignore the status.\n! frob show old',
  '{ ! grep ERROR log; frob list; } >out',
  'errors () { ! grep ERROR log; frob list; }\nerrors >out',
  'bump () { ((i++)); }\n! bump',
  '! diff a b\ncmp a b',
  '[ "$id" -ne 0 ] && diff a b',
  '[ "$id" -ne 0 ] && [ "$id" -ne 2 ]\n[ "$id" -eq 0 ]',
  '[ "$id" = fast ] && [ -e cache ]',
  '[ -n "$id" ] && grep -q "$id" log',
  'grep -q ERROR log && grep -q detail log',
  'grep -q one log && grep -B3 one log',
  '! cmp -s a b && diff a b',
  'cd optional 2>/dev/null && test -f Makefile',
  '[ -d dir ] && [ -d dir/sub ]',
  '[ "$id" != one ] && [ "$(frob count)" -lt 5 ]',
  'frob copy a && [ -d copy ]',
  `# shellcheck disable=SC2086\n${A} && [ $id != 0 ]`,
])('leaves %j', (code) => {
  expect(lint(script(code), OPTIONS).filter(({ fixable }) => fixable)).toEqual([]);
});
