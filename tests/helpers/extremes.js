const { createHash } = require('node:crypto');

const inTest = (body) => `test_expect_success 'extreme' '\n${body}\n'\n`;

const times = (n, make) => Array.from({ length: n }, (_, index) => `${make(index)}\n`).join('');
const inBats = (text) => `#!/usr/bin/env bats\n${text}`;
const inTests = (n, steps) => `#!/bin/sh\n${times(n, (i) => inTest(steps(i).join(' &&\n')))}`;
/** Names that are not within a slip of each other. */
const word = (number) => `v${createHash('md5').update(String(number)).digest('hex').slice(0, 9)}`;

/** Inputs that are within the limits, with the number of findings at a given size. */
const EXTREMES = {
  'links in a chain': {
    size: 200_000,
    make: (n) => inTest(`${'step one &&\n'.repeat(n)}last`),
    findings: () => 0,
  },
  'bytes in a line': {
    size: 8_000_000,
    make: (n) => inTest(`echo ${'a "b" '.repeat(n / 6)}\nlast`),
    findings: () => 1,
  },
  'here-docs': {
    size: 50_000,
    make: (n) => inTest(`text=a &&\n${'cat <<EOF &&\n$text\nEOF\n'.repeat(n)}last`),
    findings: () => 0,
  },
  'here-docs on a line': {
    size: 50_000,
    make: (n) => inTest(`cat${' <<EOF'.repeat(n)}\n${'EOF\n'.repeat(n)}`),
    findings: () => 0,
  },
  'findings in a test': {
    size: 50_000,
    make: (n) => inTest(`${'step one\n'.repeat(n)}last`),
    findings: (n) => n,
  },
  'findings on a line': {
    size: 50_000,
    make: (n) => inTest(`${'step one; '.repeat(n)}last`),
    findings: (n) => n,
  },
  'tests on a line': {
    size: 20_000,
    make: (n) => "test_expect_success t 'a; b'; ".repeat(n),
    findings: (n) => n,
  },
  'disable comments': {
    size: 50_000,
    make: (n) => inTest(`${'# chainlint disable=amp\nstep\n'.repeat(n)}last`),
    findings: () => 0,
  },
  'nested $((a) | b …)': {
    size: 40,
    make: (n) => inTest(`x=${'$((a) | b '.repeat(n)}${')'.repeat(n)}`),
    findings: () => 0,
  },
  'helpers that each call the next twice': {
    size: 2_000,
    make: (n) =>
      inBats(
        `${times(n, (i) => `h${i}() { h${i + 1}; h${i + 1}; }`)}h${n}() { output=$(frob); }\n@test a { h0; }\n`,
      ),
    findings: () => 0,
  },
  'helpers in a chain': {
    size: 10_000,
    make: (n) => inBats(`${times(n, (i) => `h${i}() { h${i + 1}; }`)}@test a { h0; }\n`),
    findings: () => 0,
  },
  'variables that only other tests set': {
    size: 10_000,
    make: (n) =>
      inBats(times(n, (i) => `@test t${i} {\n${i % 2 ? 'id=$(frob)' : 'true'}\nfrob $id\n}`)),
    findings: (n) => n / 2,
  },
  'names that nothing sets': {
    size: 10_000,
    make: (n) => inTests(n, (i) => [`${word(i)}=$(frob)`, `frob "$${word(i)}" "$${word(-i - 1)}"`]),
    findings: (n) => n,
  },
  'checks of one result': {
    size: 10_000,
    make: (n) =>
      inBats(`@test a {\nrun frob\n${times(n, (i) => `frob x\n[ "\${lines[${i}]}" = a ]`)}}\n`),
    findings: () => 0,
  },
  'files that nothing reads': {
    size: 10_000,
    make: (n) =>
      inTests(n, (i) => [
        `echo a >expect${i}`,
        `frob${i} ${word(i)}.* >actual${i}`,
        `grep x out${i}`,
      ]),
    findings: (n) => 2 * n,
  },
};

const REFUSALS = {
  '50,000 nested (': { make: () => inTest('('.repeat(50_000)), cause: /200 levels/ },
  '50,000 nested "$(': { make: () => inTest('"$('.repeat(50_000)), cause: /200 levels/ },
  '50,000 nested ${a:-': { make: () => inTest('${a:-'.repeat(50_000)), cause: /200 levels/ },
  '50,000 nested $((': { make: () => '$(('.repeat(50_000), cause: /200 levels/ },
  '50,000 nested functions': { make: () => 'f() '.repeat(50_000), cause: /200 levels/ },
  'a 40 MiB file': { make: () => Buffer.alloc(40 * 1024 * 1024, '# comment\n'), cause: /32 MiB/ },
  'a binary file': {
    make: () => Buffer.from(Array.from({ length: 4096 }, (_, index) => (index * 7) % 256)),
    cause: /binary/,
  },
};

module.exports = { EXTREMES, REFUSALS };
