// Bats tests whose checks each stand on a line of their own, and can each be made to fail.
// Whether a form counts often depends on where it stands, which is left to Bats to tell.
const fc = require('fast-check');

/** With FAIL=N, the first call for N goes wrong: `check` fails, `absent` succeeds, `say` and `complain` print "bad". */
const PREAMBLE = `#!/usr/bin/env bats
bats_require_minimum_version 1.5.0
load "$MODULES/bats-support/load"
load "$MODULES/bats-assert/load"
strikes () { [ "$1" = "$FAIL" ] && mkdir "$BATS_TEST_TMPDIR/struck" 2>/dev/null; }
check () { if strikes "$1"; then return 1; fi; }
absent () { if strikes "$1"; then return 0; fi; return 1; }
say () { if strikes "$1"; then echo bad; else echo ok; fi; }
complain () { if strikes "$1"; then echo bad; fi; }
warn () { complain "$1" >&2; }
attempt () { run "$@"; echo "status: $status"; }
succeeded () { [ "$status" -eq 0 ]; }
`;

const FORMS = [
  (n) => `check ${n}`,
  (n) => `! absent ${n}`,
  (n) => `! absent ${n}`,
  (n) => `! say ${n} | grep -q bad`,
  (n) => `! [[ $(say ${n}) == bad ]]`,
  (n) => `false || ! absent ${n}`,
  (n) => `! absent ${n} || false`,
  (n) => `( ! absent ${n} )`,
  (n) => `run ! absent ${n}`,
  (n) => `if ! check ${n}; then false; fi`,
  (n) => `[[ $(say ${n}) == ok ]] && [[ $(echo ok) == ok ]]`,
  (n) => `check ${n} && [ -d / ] || false`,
  (n) => `say ${n} | grep -q ok && ! false`,
  (n) => `run say ${n}; [ "$output" = ok ] && [ "$status" -eq 0 ]`,
  (n) => `[ -e /absent ] && rm /absent; check ${n}`,
  (n) => `run -0 check ${n}`,
  (n) => `run check ${n}; [ "$status" -eq 0 ]`,
  (n) => `run say ${n}; assert_output ok`,
  (n) => `attempt check ${n}; succeeded`,
  (n) => `output=$(say ${n}); [ "$output" = ok ]`,
  (n) => `run grep -q ok <(say ${n}); run true; assert_success`,
  (n) => `run true; succeeded; echo | run check ${n}; succeeded`,
  (n) => `attempt check ${n}; [ $? -eq 0 ]`,
  (n) => `run true; [ -z "$output" ]; complain ${n}; [ -z "$output" ]`,
  (n) => `run say none; succeeded; say ${n}; [[ $output != *bad* ]]`,
  (n) => `run say none; [ "$output" = ok ]; echo | say ${n}; [ "$output" = ok ]`,
  (n) => `run say ${n}; succeeded; say none; [[ $output == ok ]]`,
  (n) => `run warn ${n}; succeeded; [ -z "$stderr" ]`,
  (n) => `run --separate-stderr warn ${n}; [ -z "$stderr" ]`,
  (n) => `run complain ${n} >"$BATS_TEST_TMPDIR/log"; succeeded; [ ! -s "$BATS_TEST_TMPDIR/log" ]`,
  (n) => `run attempt check ${n}; succeeded`,
  (n) => `attempt -0 check ${n}`,
];

const NESTS = {
  group: (body) => `{\n${body}}`,
  subshell: (body) => `(\n${body})`,
  branch: (body) => `if true; then\n${body}fi`,
  arm: (body) => `case a in\na)\n${body};;\nesac`,
  loop: (body) => `for round in 1 2; do\n${body}done`,
  piped: (body) => `echo | {\n${body}}`,
  helper: (body, name, helpers) => {
    helpers.push(`${name} () {\n${body}}\n`);
    return name;
  },
};

const leaf = fc.record({ form: fc.nat(FORMS.length - 1) });
const nest = (inner) =>
  fc.record({
    nest: fc.constantFrom(...Object.keys(NESTS)),
    steps: fc.array(inner, { minLength: 1, maxLength: 2 }),
  });
const batsTest = fc.array(fc.oneof(leaf, leaf, nest(fc.oneof(leaf, leaf, nest(leaf)))), {
  minLength: 1,
  maxLength: 3,
});

/** Each check's line ends in `# TEST/N`, and each title lists its test's checks as `<N>`. */
function writeBatsFile(tests) {
  const helpers = [];
  let names = 0;
  const blocks = tests.map((steps, number) => {
    let checks = 0;
    const write = (list) =>
      list
        .map((step) =>
          step.nest
            ? `${NESTS[step.nest](write(step.steps), `helper_${++names}`, helpers)}\n`
            : `${FORMS[step.form](++checks)} # ${number}/${checks}\n`,
        )
        .join('');
    const body = write(steps);
    return `@test "${number} ${Array.from({ length: checks }, (_, index) => `<${index + 1}>`).join('')}" {\n${body}}\n`;
  });
  return PREAMBLE + helpers.join('') + blocks.join('');
}

module.exports = { batsTest, writeBatsFile };
