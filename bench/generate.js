const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const STEPS = [
  (n) => `frob add --name=widget-${n} dir/file-${n}.txt &&`,
  (n) => `id=$(frob lookup "widget $name" --depth ${n}) &&`,
  () => 'frob list --sort=name >actual 2>err &&\n\ttest_cmp expect actual &&',
  (n) => `cat >expect <<-EOF &&\n\twidget ${n}\n\towner $owner\n\tEOF`,
  (n) => `(\n\t\tcd sub-${n} &&\n\t\tfrob status | sort >../actual\n\t) &&`,
  () => 'for w in a b c\n\tdo\n\t\tfrob $w || return 1\n\tdone &&',
  () => '# An unknown name is refused.\n\ttest_must_fail frob drop nothing 2>err &&',
  (n) => `test_grep "widget ${n} is ready" out &&`,
];

/** A clean script of `tests` tests, the same each time. */
function generateScript(tests, seed = 0) {
  const test = (_, number) => {
    const steps = Array.from({ length: 4 + ((seed + number) % 9) }, (__, n) =>
      STEPS[(seed + number * 3 + n * 5) % STEPS.length](n),
    );
    return `test_expect_success 'frobs widget ${number}' '\n\t${steps.join('\n\t')}\n\tfrob verify\n'\n`;
  };
  return `#!/bin/sh\n\ntest_description='widgets'\n. ./test-lib.sh\n\n${Array.from({ length: tests }, test).join('\n')}\ntest_done\n`;
}

/** A suite of about the size of Git's. Returns its paths. */
function generateSuite(directory) {
  mkdirSync(directory, { recursive: true });
  return Array.from({ length: 1100 }, (_, number) => {
    const path = join(directory, `t${number}.sh`);
    writeFileSync(path, generateScript(1 + ((number * 7) % 33), number));
    return path;
  });
}

module.exports = { generateScript, generateSuite };
