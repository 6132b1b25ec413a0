const fc = require('fast-check');
const { fix, lint } = require('../helpers/core');
const { scratch } = require('../helpers/scratch');
const { FAMILIES, LIBRARY, writeScript } = require('./plain-grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const folder = scratch({ 'library.sh': LIBRARY });
let runs = 0;
/** Prints each N with which the script passes; with 0, no check goes wrong. */
const DRIVER = `. ./library.sh
FAIL=0
while [ $FAIL -le "$1" ]; do
	STRUCK=struck.$2.$FAIL
	(set --; . ./script.sh) >/dev/null 2>&1
	[ $? = 0 ] && echo $FAIL
	FAIL=$((FAIL + 1))
done`;

/** The checks whose failure the shell does not notice. */
function unnoticed(text, checks, shell) {
  folder.write('script.sh', text);
  const { stdout } = folder.exec(shell, ['-c', DRIVER, 'driver', String(checks), String(++runs)]);
  const [sound, ...rest] = stdout.trim().split('\n');
  expect({ text, shell, sound }).toEqual({ text, shell, sound: '0' });
  return rest;
}

/** For each finding, the checks that it speaks of. */
function reported(text, checks, options) {
  const lines = text.split('\n');
  const all = Array.from({ length: checks }, (_, index) => String(index + 1));
  return lint(text, options).map(({ line }) => {
    const mark = /# ([\d ]+|all)$/.exec(lines[line - 1])?.[1];
    return mark === 'all' ? all : (mark?.split(' ') ?? [lines[line - 1]]);
  });
}

/** Throws unless the checks that are reported are just those that go unnoticed. Gives their number. */
function compare(text, checks, shells, options) {
  const [lost, ...others] = shells.map((shell) => unnoticed(text, checks, shell));
  for (const other of others) expect({ text, lost: other }).toEqual({ text, lost });
  const findings = reported(text, checks, options);
  const missed = lost.filter((check) => !findings.flat().includes(check));
  const falseAlarms = findings.filter((each) => !each.some((check) => lost.includes(check)));
  expect({ text, missed, falseAlarms }).toEqual({ text, missed: [], falseAlarms: [] });
  return lost.length;
}

function judge(name, { grammar, shells }, options) {
  const tally = { name, scripts: 0, checks: 0, unnoticed: 0, repaired: 0 };
  const property = fc.property(grammar, (script) => {
    const { text, checks } = writeScript(script);
    const before = compare(text, checks, shells, options);
    const repaired = fix(text, options);
    const after = repaired === text ? before : compare(repaired, checks, shells, options);
    // Each repair makes one more check count, unless a trap hides them all.
    const repairs = lint(text, options).filter(({ fixable }) => fixable).length;
    expect({ text, repaired: before - after }).toEqual({
      text,
      repaired: text.includes('# all') ? 0 : repairs,
    });
    tally.scripts++;
    tally.checks += checks;
    tally.unnoticed += before;
    tally.repaired += before - after;
  });
  fc.assert(property, { ...runParameters(12), includeErrorInReport: true });
  tellIfLong(tally);
  return tally;
}

test.each(Object.entries(FAMILIES))(
  'the shell agrees with every verdict and every repair: %s',
  (name, family) => {
    const { checks, unnoticed: lost, repaired } = judge(name, family, { mayBePlain: true });
    // Or the comparison would have shown little.
    expect(Math.min(lost, checks - lost)).toBeGreaterThan(0);
    expect(repaired > 0).toBe(name !== 'no set -e');
  },
  NO_TIMEOUT,
);

// Debian and conda-forge have none, so this run is on request: CHAINLINT_BASH3 names one built from source.
const OLD_BASH = process.env.CHAINLINT_BASH3;
if (OLD_BASH) {
  test(
    'bash 3.2 agrees with the rule bash3',
    () => {
      const family = { ...FAMILIES["'[[ ]]' and '(( ))'"], shells: [OLD_BASH] };
      const { repaired } = judge('bash 3.2', family, { mayBePlain: true, enable: ['bash3'] });
      expect(repaired).toBeGreaterThan(0);
    },
    NO_TIMEOUT,
  );
}
