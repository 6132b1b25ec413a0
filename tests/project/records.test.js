const { Linter } = require('../../src/lint/linter');
const { resolveSettings } = require('../../src/lint/settings');
const { newFindings, toOldFindings } = require('../../src/project/old-findings');
const { entriesOf, matchRecords } = require('../../src/project/records');
const { toFileReport } = require('../../src/report/model');

const linter = new Linter(resolveSettings([{ disable: ['all'], enable: ['amp', 'errexit'] }]));
const reportOn = (text) => toFileReport(linter.analyze(text), 'a', false);
const bats = (lines) => `@test "t" {\n${lines}\nfrob verify\n}\n`;
const sharness = (lines) => `test_expect_success 't' '\n${lines}\nfrob verify\n'\n`;
const inTest = (lines) => (/^!|^\[/m.test(lines) ? bats : sharness);
const codesOf = (findings) => [...findings].map(({ code }) => code);

/** What is new in `after`, which a baseline and --since must agree on. */
function newIn(before, after, wrap = inTest(before)) {
  const [old, today] = [before, after].map((lines) => reportOn(wrap(lines)));
  expect([old.findings.length, today.findings.length]).not.toContain(0);
  const { fresh } = matchRecords(today, entriesOf(old));
  expect(codesOf(newFindings(today, toOldFindings(old)))).toEqual(codesOf(fresh));
  return codesOf(fresh);
}

test.each([
  ['! frob show a', '! frob show --all a'],
  ['! frob show --all a', '! frob show a'],
  ['! frob show $id', '!  frob show "${id}"'],
  ['! frob show a', '! frob show widget'],
  ['! frob show a', '! frob show a >/dev/null 2>&1'],
  ['! frob show a', '! sudo frob show a'],
  ['! frob show a', 'frob show a\nfrob drop a\n! frob show -q a'],
  ['! grep -q error log', '! grep -q "fatal error" log'],
  ['[ -f log ] && [ -s log ]', '[ -f logs ] && [ -s logs ]'],
  ['grep x actual', 'test_grep x actual'],
  ['cat actual', 'cat actual2'],
  ['frob', 'frob list &&\nfrob --all'],
  ['(\n cd a &&\n frob\n)', '(\n\tcd a &&\n\tfrob &&\n\tfrob list\n) >actual'],
  ['frob add \\\n --all a', 'frob add --all a'],
])('%j stays excused as %j', (before, after) => expect(newIn(before, after)).toEqual([]));

test.each([
  ['! frob show a', '[ -f receipt ] && [ -s receipt ]'],
  ['! frob show a', '! grep -q error log'],
  ['! frob show a', '! frob list b'],
  ['! grep -q error log', '! grep -q warning out'],
  ['[ -f a ] && [ -s a ]', '[ -d b ] && [ -w b ]'],
  ['git add file', 'git rm file'],
  ['frob start', 'frob reload'],
  ['a', 'b'],
])('%j does not excuse %j in its place', (before, after) => {
  expect(newIn(before, after)).toEqual([after]);
});

test.each([
  ['! frob show a', '! frob show a || false', '! frob show b'],
  ['! frob show a', 'run ! frob show a', '! frob show b'],
  ['! frob show a', 'refute frob show a', '! frob show --all a'],
  ['! frob show a', 'if frob show a; then false; fi', '! frob show b'],
  ['[ -f log ] && [ -s log ]', '[ -f log ]\n[ -s log ]', '[ -f log ] && [ -s out ]'],
  ['frob add a', 'frob add a &&', 'frob add b'],
])('%j, once repaired as %j, does not excuse its like', (before, repaired, added) => {
  expect(newIn(before, `${repaired}\n${added}`)).toEqual([added]);
  expect(newIn(before, `${added}\n${repaired}`)).toEqual([added]);
});

test.each([
  ['(\n cd a &&\n frob add\n)', '(\n cd b &&\n make\n)'],
  ['for a in 1 2\ndo\n frob $a\ndone', 'while read line\ndo\n echo $line\ndone'],
  ['frob list \\\n >actual', 'sort -u names \\\n >actual'],
  ['frob list |\n sort', 'cat names |\n sort'],
])('%j does not excuse another statement with the same last line', (before, other) => {
  expect(newIn(before, `${before} &&\n${other}`)).toHaveLength(1);
  expect(newIn(before, other)).toHaveLength(1);
});

test('a record excuses one finding, and the closest', () => {
  expect(newIn('! frob show a', '! frob show b\n! frob show a')).toEqual(['! frob show b']);
  expect(newIn('! frob show a', '! frob show b\n! frob show -q a')).toEqual(['! frob show b']);
  expect(newIn('! frob show a', '! frob show a\n! frob show a')).toEqual(['! frob show a']);
});

test('the title of a test on one line does not make its statements alike', () => {
  const wrap = (code) => `test_expect_success 'it has a title of some length' '${code}; check'\n`;
  expect(newIn('frob start', 'mkdir out', wrap)).toHaveLength(1);
  expect(newIn('frob start', 'frob start -q', wrap)).toEqual([]);
});

test('thousands of lines that one command has edited stay excused', () => {
  const lines = (option) =>
    Array.from({ length: 2000 }, (_, index) => `! frob show w${index}${option}`).join('\n');
  expect(newIn(lines(''), lines(' -q'))).toEqual([]);
});

describe('an entry', () => {
  const report = reportOn(bats('! frob show a\n! grep x log\n! test -e out'));
  const match = (entry) => matchRecords(report, [{ test: 't', rule: 'errexit', ...entry }]);

  test('counts where it has no code, or too little', () => {
    expect(codesOf(match({ count: 2 }).fresh)).toEqual(['! test -e out']);
    expect(codesOf(match({ count: 2, code: ['! test -e out'] }).fresh)).toEqual(['! grep x log']);
  });

  test('of a release that recorded only last lines excuses by those', () => {
    const block = reportOn(sharness('(\n frob\n) >out'));
    const entry = { test: 't', rule: 'amp', count: 1, code: [')'] };
    expect(matchRecords(block, [entry])).toEqual({ fresh: [], stale: [] });
  });

  test('is stale once a record excuses nothing', () => {
    expect(match({ count: 1, code: ['! grep x log'] }).stale).toEqual([]);
    expect(match({ count: 1, code: ['! kill -0 $pid'] }).stale).toHaveLength(1);
  });
});
