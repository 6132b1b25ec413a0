const fc = require('fast-check');
const { Linter } = require('../../src/lint/linter');
const { FORMATS } = require('../../src/report/formats');
const { toFileReport } = require('../../src/report/model');
const { PLAIN } = require('../../src/report/palette');
const { resolveSettings } = require('../../src/lint/settings');
const { decode } = require('../../src/files/encoding');
const { fix, QUOTINGS } = require('../helpers/core');
const { mutatedScript, TOKENS } = require('./mutations');
const { NO_TIMEOUT, runParameters } = require('./runs');

const FRAGMENTS = [
  ...TOKENS, ...TOKENS.map((token) => ` ${token} `), '\r\n', '\\\n', '\t', '\0', '\ufeff', '😀', 'ħ', '$((', '))', '((', '[[ ', ' ]]', '=~', "$'", '<<-\\X\n', '\nX\n', 'a=(',
  '\ntest_expect_success ', "\ntest_expect_success t '", '\ntest_expect_success t "', '\ntest_expect_success t - <<-X\n', '\ntest_perf t --setup ', 'test_expect_$x ', '$x', '$?',
  '# chainlint disable=amp\n', '\n# chainlint disable=all\n', ' || true', 'grep ', 'test ', '[ ', 'echo ', 'git ', 'return ', 'exit ', 'test_done', '. ', 'local ',
  'test_when_finished ', 'test_must_fail ', 'test_have_prereq ', 'test_grep ', 'function ', 'time ', 'f () ', 'f', '\\|', '-e ',
  '\n@test "t" {\n', '\n}\n', 'run ', '$output', ' { #@test\n', 'load ', ' >expect', 'test_cmp expect actual', ' >actual', 'cd ', 'jq ', 'setup () ',
]; // prettier-ignore

const soup = fc
  .array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: 'max' })
  .map((parts) => parts.join(''));
const quoted = fc
  .tuple(fc.oneof(soup, mutatedScript), fc.constantFrom(...Object.values(QUOTINGS)))
  .map(([body, quote]) => quote(`${body}\n`));
const bytes = fc.oneof(
  { arbitrary: fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array)), weight: 1 },
  { arbitrary: fc.oneof(soup, quoted).map((text) => Buffer.from(text)), weight: 9 },
);

const linters = [false, true].map(
  (compat) => new Linter(resolveSettings([{ enable: ['all'], compat }])),
);

function survive(input) {
  let decoded;
  try {
    decoded = decode(input);
  } catch (error) {
    return expect(error.name).toBe('UsageError');
  }
  const { text, encode } = decoded;
  expect(encode(text).equals(input)).toBe(true);
  for (const linter of linters) {
    const analysis = linter.analyze(text);
    const outside = analysis.diagnostics.filter(
      ({ start, end }) => !(start >= 0 && start <= end && end <= text.length),
    );
    expect(outside.map(({ rule, start, end }) => [rule, start, end])).toEqual([]);
    const report = {
      files: [toFileReport(analysis, 't.sh', true)],
      scripts: 1,
      tests: 0,
      errors: [],
    };
    expect(FORMATS.annotated.render(report, PLAIN).match(/\?![A-Z-]+\?!/g) ?? []).toHaveLength(
      analysis.diagnostics.length,
    );
    expect(FORMATS.git.render(report, PLAIN).match(/\?!LINT: /g) ?? []).toHaveLength(
      analysis.diagnostics.length,
    );
  }
  // A finding that is still called fixable means that a repair broke the parse and was withdrawn.
  const repaired = linters[0].analyze(fix(text, { enable: ['all'] }));
  expect(repaired.diagnostics.filter((each) => each.fix).map(({ rule }) => rule)).toEqual([]);
}

test(
  'any bytes give findings inside the file, or a refusal',
  () => {
    fc.assert(
      fc.property(bytes, (input) => void survive(input)),
      runParameters(600),
    );
  },
  NO_TIMEOUT,
);
