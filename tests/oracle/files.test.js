const fc = require('fast-check');
const { lint } = require('../helpers/core');
const { scratch } = require('../helpers/scratch');
const { filesScript, writeFilesScript } = require('./files-grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const HARNESS = `evaluate () { eval "$1"; }
test_expect_success () { evaluate "$2" >/dev/null 2>&1 || exit 1; }
rm -rf trash && mkdir trash && cd trash && . ../script.sh`;
const folder = scratch();

const passes = (shell, corrupted) =>
  folder.exec(shell, ['-c', HARNESS], { env: { CORRUPT: String(corrupted) } }).status === 0;

test(
  'dash and bash agree with the verdicts on files and variables',
  () => {
    const tally = { sound: 0, unread: 0, stale: 0, unset: 0 };
    const judge = (tree) => {
      const { script, slip } = writeFilesScript(tree);
      const findings = lint(script);
      folder.write('script.sh', script);
      expect({ script, rules: findings.map(({ rule }) => rule) }).toEqual({
        script,
        rules: slip ? [slip.rule] : [],
      });
      const expectations = new Set(
        Array.from(script.matchAll(/want (\d+) >/g), ([, number]) => Number(number)),
      );
      const unread = findings
        .filter(({ rule }) => rule === 'unread')
        .map(({ line }) => Number(/want (\d+) >/.exec(script.split('\n')[line - 1])[1]));
      for (const shell of ['dash', 'bash']) {
        expect([script, passes(shell, 'none'), !slip || passes(shell, slip.lost)]).toEqual([
          script,
          true,
          true,
        ]);
        // The expectations that are reported are just those that can be corrupted unnoticed.
        expect([script, [...expectations].filter((number) => passes(shell, number))]).toEqual([
          script,
          unread,
        ]);
      }
      tally[slip?.rule ?? 'sound']++;
    };
    fc.assert(fc.property(filesScript, judge), runParameters(30));
    expect(Math.min(...Object.values(tally))).toBeGreaterThan(0);
    tellIfLong(tally);
  },
  NO_TIMEOUT,
);
