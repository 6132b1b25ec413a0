// Scripts that write and compare files. `want N` writes an expectation and `frob N` is under test;
// both print "ok", unless N is the one that is corrupted.
const fc = require('fast-check');

const PREAMBLE = `#!/bin/sh
want () { if test "$1" = "$CORRUPT"; then echo bad; else echo ok; fi; }
frob () { want "$1"; }
test_cmp () { cmp -s "$1" "$2"; }
compare () { frob "$1" >actual && test_cmp expect actual; }
compare_kind () { frob "$2" >actual && test_cmp expect.$1 actual; }
`;

/** Each gives its steps. A step `null` starts the next test. */
const SOUND = [
  (w, f) => [`want ${w} >expect`, `frob ${f} >actual`, 'test_cmp expect actual'],
  (w, f) => [`frob ${f} >actual`, `want ${w} >expected`, 'test_cmp expected actual'],
  (w, f) => [`want ${w} >expect`, `compare ${f}`],
  (w, f) => [`want ${w} >expect.k${w}`, null, `compare_kind k${w} ${f}`],
  (w, f) => [`want ${w} >t${w}.exp`, null, `frob ${f} >t${w}.out`, `test_cmp t${w}.exp t${w}.out`],
  (w, f) => [
    `want ${w} >expect`,
    `mkdir d${w}`,
    `(cd d${w} && frob ${f} >actual && test_cmp ../expect actual)`,
  ],
  (w, f) => [
    `want ${w} >expect`,
    `mkdir d${w}`,
    `(cd d${w} && want ${f} >expect && compare ${f}x)`,
    `compare ${w}x`,
  ],
  (w, f) => [
    `file=expect_${w}`,
    `want ${w} >expect_${w}`,
    `frob ${f} >actual`,
    'test_cmp $file actual',
  ],
  (w, f) => [`want ${w} >expect`, `if false; then want ${w} >expect; fi`, `compare ${f}`],
  (w, f) => [
    `want ${w} >expect-${w}`,
    `for n in ${w}; do frob ${f} >actual && test_cmp expect-$n actual || return 1; done`,
  ],
  (w, f) => [`frob ${w} >out`, 'grep -q ok out', `frob ${f} >out`, 'grep -q ok out'],
  (w, f) => [
    `frob ${w} >out`,
    'grep -q ok out',
    `frob ${f} >total`,
    '! grep bad out',
    'grep -q ok total',
  ],
  (w, f) => [
    `for n in 1 2; do { test $n = 1 || test "$last${f}" = ok; } && last${f}=$(frob ${f}) || return 1; done`,
  ],
  (w, f) => [`eval "kept${f}=$(frob ${f})"`, `test "$kept${f}" = ok`],
  (w, f) => [`frob ${w} >/dev/null 2>err`, `value=$(frob ${f})`, null, 'test "$value" = ok'],
];

/** `lost` is the one whose corruption should go unnoticed. */
const FAULTY = [
  (w, f) => ({
    rule: 'unread',
    lost: w,
    steps: [`want ${w} >expected.lost${w}`, `frob ${f} >actual`],
  }),
  (w, f) => ({
    rule: 'unread',
    lost: w,
    steps: [`want ${w} >expect`, `want ${f} >expect`, `compare ${f}x`],
  }),
  (w, f) => ({
    rule: 'unread',
    lost: w,
    steps: [`want ${w} >expect`, null, `want ${f} >expect`, `compare ${f}x`],
  }),
  (w, f) => ({
    rule: 'unread',
    lost: w,
    steps: [`want ${f} >expect`, `compare ${f}x`, null, `want ${w} >expcet`, `compare ${w}x`],
  }),
  (w, f) => ({
    rule: 'unread',
    lost: w,
    steps: [`mkdir d${w}`, `(cd d${w} && want ${w} >expect)`, `want ${f} >expect`, `compare ${f}x`],
  }),
  (w, f) => ({
    rule: 'stale',
    lost: f,
    steps: [`frob ${w} >out`, 'grep -q ok out', `frob ${f}`, 'grep -q ok out'],
  }),
  (w, f) => ({
    rule: 'stale',
    lost: f,
    steps: [
      `frob ${w} >t${w}.out`,
      `grep -q ok t${w}.out`,
      null,
      `frob ${f} >t${f}.out`,
      `grep ok t${w}.out`,
    ],
  }),
  (w, f) => ({
    rule: 'stale',
    lost: f,
    steps: [
      `frob ${w} >seen`,
      'grep -q ok seen',
      null,
      'echo ok >expect',
      `frob ${f}`,
      'test_cmp expect seen',
    ],
  }),
  (w, f) => ({
    rule: 'stale',
    lost: f,
    steps: [`frob ${w} >out`, 'grep -q ok out', `frob ${f}`, '! grep bad out'],
  }),
  (w, f) => ({ rule: 'stale', lost: f, steps: [`frob ${f}`, `! grep bad none${f}.out`] }),
  (w, f) => ({
    rule: 'stale',
    lost: f,
    steps: [`frob ${w} >out`, 'grep -q ok out', `frob ${f} >out2`, 'grep -c ok out'],
  }),
  (w, f) => ({
    rule: 'unset',
    lost: f,
    steps: [`test "$late${f}" != bad`, `late${f}=$(frob ${f})`],
  }),
  (w, f) => ({
    rule: 'unset',
    lost: f,
    steps: [`outcome=$(frob ${f})`, 'if test "$outcoem" = bad; then false; fi'],
  }),
  (w, f) => ({
    rule: 'unset',
    lost: f,
    steps: [`length=$(frob ${f} | wc -c)`, 'test $((lenght)) -lt 4'],
  }),
  (w, f) => ({
    rule: 'unset',
    lost: f,
    steps: [`(value${f}=$(frob ${f}))`, `test "$value${f}" != bad`],
  }),
];

const filesScript = fc.record({
  pieces: fc.array(fc.record({ form: fc.nat(SOUND.length - 1), startsTest: fc.boolean() }), {
    minLength: 1,
    maxLength: 5,
  }),
  fault: fc.option(fc.record({ form: fc.nat(FAULTY.length - 1), at: fc.nat(5) }), { freq: 2 }),
});

function writeFilesScript({ pieces, fault }) {
  const groups = pieces.map(({ form, startsTest }, index) => [
    ...(startsTest ? [null] : []),
    ...SOUND[form](10 + index, 20 + index),
  ]);
  const slip = fault && FAULTY[fault.form](30, 31);
  if (slip) groups.splice(fault.at, 0, slip.steps);
  const tests = [[]];
  for (const step of groups.flat()) {
    if (step === null) tests.push([]);
    else tests.at(-1).push(step);
  }
  const written = tests
    .filter((steps) => steps.length > 0)
    .map((steps) => `test_expect_success 'case' '\n\t${steps.join(' &&\n\t')}\n'\n`);
  return { script: PREAMBLE + written.join(''), slip };
}

module.exports = { filesScript, writeFilesScript };
