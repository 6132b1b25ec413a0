const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

/** `n` is the test's number, so that files and variables grow with the tests. */
const STEPS = [
  (n) => `frob add --name=widget-${n} dir/file-${n}.txt &&`,
  (n) => `id_${n}=$(frob lookup "widget $name" --depth ${n}) &&\n\tfrob show "$id_${n}" &&`,
  (n) =>
    `cat >expect <<-EOF &&\n\twidget ${n}\n\towner $owner\n\tEOF\n\tfrob list --sort=name >actual 2>err &&\n\ttest_cmp expect actual &&`,
  (n) => `(\n\t\tcd sub-${n} &&\n\t\tfrob status | sort >../status-${n}\n\t) &&`,
  () => 'for w in a b c\n\tdo\n\t\tfrob $w || return 1\n\tdone &&',
  () => '# An unknown name is refused.\n\ttest_must_fail frob drop nothing &&',
  (n) => `frob wait >out-${n} &&\n\ttest_grep "widget ${n} is ready" out-${n} &&`,
];

const LIBRARY = `name=widget owner=someone
test_expect_success () { eval "$2" || exit 1; }
test_must_fail () { ! "$@"; }
test_cmp () { diff -u "$@"; }
test_grep () { grep "$@"; }
test_done () { exit 0; }
`;

/** A clean script of `tests` tests, the same each time. It needs the library beside it. */
function generateScript(tests, seed = 0) {
  const test = (_, number) => {
    const steps = Array.from({ length: 3 + ((seed + number) % 7) }, (__, place) =>
      STEPS[(seed + number * 3 + place * 5) % STEPS.length](number),
    );
    return `test_expect_success 'frobs widget ${number}' '\n\t${steps.join('\n\t')}\n\tfrob verify\n'\n`;
  };
  return `#!/bin/sh\n\ntest_description='widgets'\n. ./test-lib.sh\n\n${Array.from({ length: tests }, test).join('\n')}\ntest_done\n`;
}

function writeLibrary(directory) {
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, 'test-lib.sh'), LIBRARY);
}

/** A suite of about the size of Git's. Returns its paths. */
function generateSuite(directory) {
  writeLibrary(directory);
  return Array.from({ length: 1100 }, (_, number) => {
    const path = join(directory, `t${number}.sh`);
    writeFileSync(path, generateScript(1 + ((number * 7) % 33), number));
    return path;
  });
}

module.exports = { generateScript, generateSuite, LIBRARY, writeLibrary };
