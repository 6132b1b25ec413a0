const fc = require('fast-check');
const { lint } = require('../helpers/core');
const { scratch } = require('../helpers/scratch');
const KNOWN_DISAGREEMENTS = require('./known-disagreements');
const { mutatedScript } = require('./mutations');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const SHELLS = { dash: ['-n'], bash: ['-O', 'extglob', '-n'] };
const folder = scratch();

function shellsThatAccept(script) {
  folder.write('script.sh', script);
  return Object.keys(SHELLS).filter((shell) => {
    const { status, stderr } = folder.exec(shell, [...SHELLS[shell], 'script.sh']);
    // For a mistake in `[[ ]]`, bash complains and still exits with 0.
    return status === 0 && !/syntax error|unexpected|expected/.test(stderr);
  });
}

test(
  'the syntax rule agrees with dash -n and bash -n',
  () => {
    const tally = { accepted: 0, refused: 0, knownDisagreements: 0 };
    const check = (script) => {
      const shells = shellsThatAccept(script);
      const rules = lint(script, { disable: ['all'], enable: ['syntax', 'heredoc'] }).map(
        ({ rule }) => rule,
      );
      const weRefuse = rules.includes('syntax');
      // What an endless here-doc swallows gets no finding of its own.
      if (shells.length > 0 ? !weRefuse : rules.length > 0) {
        tally[shells.length > 0 ? 'accepted' : 'refused']++;
        return;
      }
      const known = KNOWN_DISAGREEMENTS.filter(
        (each) =>
          each.weRefuse === weRefuse &&
          each.pattern.test(script) &&
          (!each.onlyShell || String(shells) === each.onlyShell),
      );
      if (known.length === 0) {
        throw new Error(`accepted by [${shells}], findings [${rules}]:\n${script}`);
      }
      tally.knownDisagreements++;
    };
    const parameters = runParameters(200);
    fc.assert(fc.property(mutatedScript, check), parameters);
    expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(parameters.numRuns / 10);
    expect(tally.knownDisagreements).toBeLessThan(parameters.numRuns / 50);
    tellIfLong(tally);
  },
  NO_TIMEOUT,
);
