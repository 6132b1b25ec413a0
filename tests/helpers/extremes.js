const inTest = (body) => `test_expect_success 'extreme' '\n${body}\n'\n`;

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
