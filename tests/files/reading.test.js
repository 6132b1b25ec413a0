const { EXTREMES, REFUSALS } = require('../helpers/extremes');
const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');

const script = (and, guard) => `#!/bin/sh
test_expect_success 'café' '
	cat >input <<-EOF${and}
	naïve
	EOF
	frob \\
		é${and}
	for w in a b; do frob $w${guard}; done
'
`;
const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-8 with stray bytes': (text) =>
    Buffer.concat([Buffer.from(text), Buffer.from([35, 0xff, 0xc3, 10])]),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
};
const [BEFORE, AFTER] = [script('', ''), script(' &&', ' || return 1')];

describe.each(Object.entries(SAVED_AS))('a script saved as %s', (_, save) => {
  test.each(['json', 'annotated'])("gives the clean file's %s", (format) => {
    const [clean, saved] = [BEFORE, save(BEFORE)].map((text) =>
      scratch({ 'a.sh': text }).run([`--format=${format}`, 'a.sh']),
    );
    expect([saved.status, saved.stdout]).toEqual([1, clean.stdout]);
  });

  test('is repaired with no other byte changed', () => {
    const folder = scratch({ 'a.sh': save(BEFORE) });
    expect(folder.run(['--fix', 'a.sh']).status).toBe(0);
    expect(folder.read('a.sh', null)).toEqual(save(AFTER));
  });

  test('gets a patch that git applies', () => {
    const folder = scratch({ 'a.sh': save(BEFORE) });
    expect(folder.shell('chainlint --diff a.sh | git apply').status).toBe(0);
    expect(folder.read('a.sh', null)).toEqual(save(AFTER));
  });
});

test('a script whose lines end in CR alone is refused, not passed', () => {
  expect(scratch({ 'a.sh': BEFORE.replaceAll('\n', '\r') }).run(['a.sh'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^chainlint: a\.sh: .*CR alone/),
  });
});

test.each([
  ['#!/usr/bin/perl -w', 0],
  ['#! /usr/bin/env -S LC_ALL=C python3.11 -u', 0],
  ['#!/bin/sh # runs perl', 1],
  ['#!/opt/node/bin/sh', 1],
])('only the interpreter in %s decides the language', (shebang, status) => {
  expect(scratch({ 'a.t': `${shebang}\n${BROKEN}` }).run(['a.t']).status).toBe(status);
});

describe('reading', () => {
  const BUFFER_SIZE = 256 * 1024;
  const ofSize = (size) => `${'#'.repeat(size - BROKEN.length - 1)}\n${BROKEN}`;

  test.each([-1, 0, 1, BUFFER_SIZE])('a script %d bytes over the buffer is read whole', (over) => {
    const folder = scratch({ 'a.sh': ofSize(BUFFER_SIZE + over), 'b.sh': CLEAN });
    expect(folder.places(['a.sh', 'b.sh'])).toEqual(['a.sh:3 amp']);
  });

  test('a pipe is read to its end, however it arrives', () => {
    const folder = scratch({ 'a.sh': ofSize(2 * BUFFER_SIZE) });
    const { stdout } = folder.shell('chainlint --format=gcc <(echo; sleep 0.3; cat a.sh)');
    expect(stdout).toMatch(/^\S+:4:.*amp.*\n$/);
  });

  test('a library that is read meanwhile leaves the script as it is', () => {
    const folder = scratch({
      'a.sh': `. ./lib.sh\ntest_expect_succes 'a title' 'a'\n${BROKEN}`,
      'lib.sh': `${'#'.repeat(500)}\n`,
    });
    expect(folder.places(['a.sh'])).toEqual(['a.sh:2 call', 'a.sh:4 amp']);
  });
});

const underSmallHeap = (text, args) =>
  scratch({ 'a.sh': text, 'b.sh': BROKEN }).runInHeap(512, args);

test.each(Object.entries(REFUSALS))('%s is refused in one line', (_, { make, cause }) => {
  const { status, stdout, stderr } = underSmallHeap(make(), ['--format=gcc', 'a.sh', 'b.sh']);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/^b\.sh:2/)]);
  expect(stderr).toMatch(/^chainlint: a\.sh: .*\n$/);
  expect(stderr).toMatch(cause);
});

test.each(Object.entries(EXTREMES))('very many %s are checked', (_, { size, make, findings }) => {
  const { status, stdout } = underSmallHeap(make(size), ['a.sh']);
  expect([status, stdout.match(/\?![A-Z]+\?!/g)?.length ?? 0]).toEqual([
    Math.min(findings(size), 1),
    findings(size),
  ]);
});
