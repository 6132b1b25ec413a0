const { stripVTControlCharacters } = require('node:util');
const fc = require('fast-check');
const { Linter } = require('../../src/lint/linter');
const { resolveSettings } = require('../../src/lint/settings');
const { formatFull } = require('../../src/report/full');
const { toFileReport } = require('../../src/report/model');
const { PLAIN } = require('../../src/report/palette');
const { broken, repository } = require('../helpers/repository');
const { BROKEN, scratch } = require('../helpers/scratch');
const { onTerminal, testOnTerminal } = require('../helpers/terminal');

const inTest = (body, title = 't') => `test_expect_success '${title}' '\n${body}\n'\n`;
const full = (text, ...options) =>
  scratch({ 'a.sh': text }).run(['--format=full', ...options, 'a.sh']).stdout;

/** The first row with carets and the one above it, without the margin. */
function underlined(output) {
  const rows = output.split('\n').map((row) => row.replace(/^[ \d]+\| /, ''));
  const index = rows.findIndex((row) => row.includes('^'));
  return [rows[index - 1], rows[index]];
}

test('place, reason, title, code, repair and summary are all on stdout', () => {
  expect(scratch({ 'a.sh': BROKEN }).run(['--format=full', 'a.sh'])).toMatchObject({
    status: 1,
    stderr: '',
    stdout: `a.sh:2:2: amp: a failure of this statement is ignored; add '&&' after it
  in test 'broken'
  1 | test_expect_success 'broken' '
  2 |     a
    |     ^ ?!AMP?!
  3 |     b
    = --fix writes:
  2 |     a &&

1 finding in 1 script; --fix can repair 1
`,
  });
});

test('the other end has its own lines and label, and the likely name is shown in place', () => {
  const steps = `\tcheck "$widgets" &&\n${'\tfrob &&\n'.repeat(5)}\tcheck "$widgtes" &&\n\tfrob`;
  const folder = scratch({
    'test-lib.sh': '',
    'a.sh': `#!/bin/sh\n. ./test-lib.sh\n${inTest(`\twidgets=$(frob) &&\n${steps}`)}`,
  });
  expect(folder.run(['--format=full', 'a.sh']).stdout).toContain(`
  4 | widgets=$(frob) &&
    | --------------- 'widgets' is set here
...
  9 | frob &&
 10 | frob &&
 11 | check "$widgtes" &&
    |        ^^^^^^^^ ?!UNSET?!
 12 | frob
    = perhaps you meant:
 11 | check "$widgets" &&
`);
});

test('findings that lie close share an excerpt, but not with another test', () => {
  const output = full(inTest(`a\nb\n${'c &&\n'.repeat(9)}d\ne`) + inTest('f\ng', 'u'));
  const placesIn = (excerpt) => excerpt.match(/^a\.sh:\d+/gm)?.join() ?? [];
  expect(output.split('\n\n').flatMap(placesIn)).toEqual(['a.sh:2,a.sh:3', 'a.sh:13', 'a.sh:17']);
});

test('findings on one line are marked and repaired on one line', () => {
  expect(full(inTest('a; b; c'))).toContain(`
  2 | a; b; c
    |  ^  ^ ?!AMP?!
    |  ?!AMP?!
  3 | '
    = --fix writes:
  2 | a && b && c
`);
});

test('a range over many lines is underlined at both ends', () => {
  expect(full(inTest('test "a\n  b\nc\nd\ne\nf"'))).toContain(`
  2 | test "a
    | ^^^^^^^
  3 |   b
    |   ^
...
  6 | e
    | ^
  7 | f"
    | ^^ ?!VACUOUS?!
`);
});

test('a finding outside any test has no title', () => {
  expect(full(`test_done\n${inTest('a')}`)).toMatch(/^a\.sh:1:1: unreachable: .*\n {2}1 \| /);
});

test.each([
  ['tabs', 'a\tbc\tword', 'a   bc  word', 8, 4],
  ['wide characters', 'a 日本語 日本', 'a 日本語 日本', 9, 4],
  ['combining accents', 'a e\u0301e\u0301 e\u0301x', 'a e\u0301e\u0301 e\u0301x', 5, 2],
  ['an emoji of several parts', 'a 👨‍👩‍👧 word', 'a 👨‍👩‍👧 word', 5, 4],
  ['escaped characters', 'a \x1b[2J\u202e w\x07', 'a \\x1b[2J\\u202e w\\x07', 16, 5],
])('the underline stays true with %s', (_, line, shown, indent, length) => {
  expect(underlined(full(inTest(`${line}\nb`)))).toEqual([
    shown,
    `${' '.repeat(indent)}${'^'.repeat(length)} ?!AMP?!`,
  ]);
});

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('%s changes nothing', (_, encode) => {
  const text = `test_expect_success 'é' 'echo é; a\n\tb\n\tc'\n`;
  expect(full(encode(text))).toBe(full(text));
});

test('an endless line is cut down to its findings, however many', () => {
  const output = full(inTest(`echo ${'😀'.repeat(50_000)}; ${'a; '.repeat(2000)}b`));
  expect(output.match(/\?!AMP\?!/g)).toHaveLength(2001);
  expect(output.length).toBeLessThan(2001 * 300);
  expect(output).not.toContain('\ufffd');
});

test('colour adds nothing but colour', () => {
  const text = inTest('echo a >expect &&\necho b >expect\ncmp expect actual');
  const coloured = full(text, '--color=always');
  expect(coloured).toContain('\x1b[');
  expect(stripVTControlCharacters(coloured)).toBe(full(text));
});

test('text from a script or a path stays text', () => {
  const forgery = '\n::error::x\n\x1b[2J\r ?!AMP?! ##[error]';
  const name = `${forgery}.sh`;
  const folder = scratch({ [name]: inTest(`echo "${forgery}"; b`, forgery) });
  const { stdout } = folder.run(['--format=full', '--', name]);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]|^\s*::|##\[/mu);
  expect(stdout.match(/\?!AMP\?!/g)).toHaveLength(1);
});

test('standard input is shown under its name', () => {
  const args = ['--format=full', '--stdin-filename=a.sh', '-'];
  expect(scratch().run(args, { input: BROKEN }).stdout).toBe(full(BROKEN));
});

test('a finding in a library shows the code of the library', () => {
  const folder = scratch({
    'helpers.bash': 'gone() {\n  ! frob\n  true\n}\n',
    'a.bats': 'load helpers\n@test "a" { gone; }\n',
  });
  expect(folder.run(['--format=full', 'a.bats']).stdout).toMatch(
    /^helpers\.bash:2:3: errexit: .*\n {2}1 \| gone\(\) \{\n {2}2 \| {3}! frob\n.*\^ \?!ERREXIT/,
  );
});

test('old findings get no mark, also beside a new one', () => {
  const repo = repository({ 'a.sh': broken('one') });
  repo.run(['--write-baseline=known.json', 'a.sh']);
  repo.write('a.sh', broken('one').replace('check\n', 'check\n\tmore\n'));
  for (const option of ['--since=HEAD', '--baseline=known.json']) {
    const { stdout } = repo.run(['--format=full', option, 'a.sh']);
    expect(stdout.match(/\w+(?=\n.*\?!AMP)/g)).toEqual(['check']);
    expect(repo.run(['--statistics', option, 'a.sh']).stdout).toMatch(/\n +1 {2}amp +1\n$/);
  }
});

testOnTerminal('a long message is said once for the places that share it', () => {
  const folder = scratch({ 'a.sh': inTest('a\nb\nc') });
  expect(onTerminal(folder, '--color=never a.sh', { columns: 70 })).toMatch(
    /^a\.sh:2:1: amp:\na\.sh:3:1: amp:\n {2}a failure .*\n {2}in test/,
  );
});

testOnTerminal.each([45, 80])('at %d columns nothing is wider, nor an underline off', (columns) => {
  const long = `frob ${'--option '.repeat(12)}`;
  const body = `${long}&&\n${long}word\n${long}>expect &&\n${long}>expect &&\ncmp expect actual`;
  const folder = scratch({ 'a.sh': inTest(body, 'a long title '.repeat(9)) });
  const output = onTerminal(folder, '--color=never a.sh', { columns });
  expect(output.split('\n').filter((row) => row.length > columns)).toEqual([]);
  const [code, carets] = underlined(output);
  expect(code.slice(carets.indexOf('^'), carets.lastIndexOf('^') + 1)).toBe('word');
  expect(output).toContain("'expect' is overwritten here");
});

test('whatever the code and the width, each finding has its mark and the code fits', () => {
  const linter = new Linter(resolveSettings([{ enable: ['all'] }]));
  const pieces = [
    'a',
    ' ',
    '\t',
    '\n',
    '\r\n',
    '; ',
    ' && ',
    ' || true',
    ' &',
    '"',
    '\x1b',
    '\\\n',
  ];
  const more = [
    'x'.repeat(70),
    ' '.repeat(50),
    'echo a >expect',
    'if ',
    '<<E',
    '# chainlint disable=x',
  ];
  const bodies = fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(bodies, fc.integer({ min: 32, max: 100 }), (body, columns) => {
      const file = toFileReport(linter.analyze(inTest(body.join(''))), 'a.sh', false);
      const code = formatFull({ files: [file] }, PLAIN, columns).match(/^[ \d]+\|.*/gm) ?? [];
      expect(code.join().match(/\?![A-Z-]+\?!/g) ?? []).toHaveLength(file.findings.length);
      expect(code.filter((row) => /^ *\d.*\?!/.test(row))).toEqual([]);
      expect(code.filter((row) => row.length > columns)).toEqual([]);
    }),
    { numRuns: 1000, seed: 1 },
  );
});
