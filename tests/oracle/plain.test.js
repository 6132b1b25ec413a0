const fc = require('fast-check');
const { fix, lint } = require('../helpers/core');
const { scratch } = require('../helpers/scratch');
const { bashScript, LIBRARY, portableScript, writeScript } = require('./plain-grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const folder = scratch();
/** Prints each N with which the script passes; with 0, no check goes wrong. */
const DRIVER = `export LIBRARY=./library.sh FAIL STRUCK
for FAIL in $(seq 0 "$2"); do
	STRUCK=struck.$FAIL
	if "$1" script.sh >/dev/null 2>&1; then echo "$FAIL"; fi
done
rm -f struck.*`;

/** The checks whose failure the shell does not notice. */
function unnoticed(text, checks, shell) {
  folder.write('library.sh', LIBRARY);
  folder.write('script.sh', text);
  const { stdout } = folder.exec('sh', ['-c', DRIVER, 'driver', shell, String(checks)]);
  const [sound, ...rest] = stdout.trim().split('\n');
  expect({ text, shell, sound }).toEqual({ text, shell, sound: '0' });
  return rest;
}

/** For each finding, the checks that it speaks of. */
function reported(text, options) {
  const lines = text.split('\n');
  return lint(text, options).map(
    ({ line }) => /# ([\d ]+)$/.exec(lines[line - 1])?.[1].split(' ') ?? [lines[line - 1]],
  );
}

function judge(grammar, shells, options, quickRuns) {
  const tally = { scripts: 0, checks: 0, unnoticed: 0, repaired: 0 };
  const property = fc.property(grammar, (script) => {
    const { text, checks } = writeScript(script);
    const repaired = fix(text, options);
    const [before, after] = [text, repaired].map((version) => {
      const [lost, ...others] = shells.map((shell) => unnoticed(version, checks, shell));
      for (const other of others) expect({ version, lost: other }).toEqual({ version, lost });
      const findings = reported(version, options);
      const missed = lost.filter((check) => !findings.flat().includes(check));
      const falseAlarms = findings.filter((each) => !each.some((check) => lost.includes(check)));
      expect({ version, missed, falseAlarms }).toEqual({ version, missed: [], falseAlarms: [] });
      return lost.length;
    });
    // Each repair makes one more check count.
    const repairs = lint(text, options).filter(({ fixable }) => fixable).length;
    expect({ text, repaired: before - after }).toEqual({ text, repaired: repairs });
    tally.scripts++;
    tally.checks += checks;
    tally.unnoticed += before;
    tally.repaired += repairs;
  });
  fc.assert(property, { ...runParameters(quickRuns), includeErrorInReport: true });
  expect(tally.repaired).toBeGreaterThan(0);
  tellIfLong(tally);
}

test(
  'dash and bash agree with every verdict on a plain script, and with every repair',
  () => judge(portableScript, ['dash', 'bash'], { plain: true }, 50),
  NO_TIMEOUT,
);

test(
  "bash agrees on its own tests, '[[ ]]' and '(( ))'",
  () => judge(bashScript, ['bash'], { plain: true }, 20),
  NO_TIMEOUT,
);

// Debian and conda-forge have none, so this run is on request: CHAINLINT_BASH3 names one built from source.
const OLD_BASH = process.env.CHAINLINT_BASH3;
if (OLD_BASH) {
  test(
    'bash 3.2 agrees with the rule bash3',
    () => judge(bashScript, [OLD_BASH], { plain: true, enable: ['bash3'] }, 50),
    NO_TIMEOUT,
  );
}
