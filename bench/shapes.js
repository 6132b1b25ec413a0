// Suites whose cost could grow faster than they do. Each gives its files, by path, for an amount.
const { generateScript, LIBRARY } = require('./generate');

const each = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));
const text = (...lines) => `${lines.flat(2).join('\n')}\n`;
const HELPER = 'helper () { frob "$1"; }';

const SHAPES = {
  'folders that share a library, filling the cache': {
    size: 4000,
    isCached: true,
    files: (amount) => [
      ['base.sh', text(HELPER)],
      ['lib.sh', text('set -e', '. "$TOP/base.sh"')],
      ...each(amount, (n) => [`d${n}/run.sh`, text('#!/bin/sh', '. ../lib.sh', 'helper a')]),
    ],
  },
  'folders with a library each': {
    size: 4000,
    files: (amount) =>
      each(amount, (n) => [
        [`d${n}/lib.sh`, text(HELPER)],
        [`d${n}/run.sh`, text('#!/bin/sh', 'set -e', '. ./lib.sh', 'helper a')],
      ]).flat(),
  },
  'scripts that source a library by a variable': {
    size: 4000,
    files: (amount) => [
      ['lib.sh', text('set -e', HELPER)],
      ...each(amount, (n) => [
        `t${n}.sh`,
        text('# shellcheck source=lib.sh', '. "$TESTLIB"', `helper ${n}`, 'frob verify'),
      ]),
    ],
  },
  'failure messages in a script': {
    size: 20_000,
    files: (amount) => {
      const block = (n) => [
        `if frob ${n}; then echo "FAIL: should have failed"; fi`,
        `frob a || echo "failed ${n}"`,
      ];
      return [['a.sh', text('#!/bin/sh', 'set -e', each(amount / 2, block))]];
    },
  },
  'tests that enter one chain of as many helpers': {
    size: 4000,
    files: (amount) => {
      const helpers = each(amount, (n) => `h${n} () { h${n + 1}; }`);
      const test = (n) =>
        `test_expect_success t${n} 'echo a >expect${n} && h0 >out${n} && grep a out'`;
      return [['a.sh', text('#!/bin/sh', helpers, each(amount, test))]];
    },
  },
  'missing libraries in a script': {
    size: 8000,
    files: (amount) => [
      [
        'a.sh',
        text(
          '#!/bin/sh',
          'set -e',
          each(amount, (n) => `. ./lib${n}.sh`),
          'frob $x',
        ),
      ],
    ],
  },
  'ordinary tests in a script': {
    size: 4000,
    files: (amount) => [
      ['test-lib.sh', LIBRARY],
      ['a.sh', generateScript(amount)],
    ],
  },
};

module.exports = { SHAPES };
