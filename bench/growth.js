// How time and memory grow with the suite, and with one script.
const { cpSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { generateScript, writeLibrary } = require('./generate');
const { printRatio, race } = require('./measure');
const { chainlint } = require('./support');

/** Also shows from what size a second thread pays. A copy has all the shell files, and so the libraries. */
function copies({ directory, scratch }) {
  const directories = Array.from({ length: 10 }, (_, copy) => join(scratch, `copy-${copy}`, 't'));
  const filter = (path) => path.endsWith('.sh') || statSync(path).isDirectory();
  for (const copy of directories) cpSync(directory, copy, { recursive: true, filter });
  const allRules = [1, 3, 10].map((amount) => {
    const args = directories.slice(0, amount);
    const times = race(
      `Copies of the suite: ${amount}`,
      {
        '--jobs 1': chainlint('-j1', ...args),
        '--jobs 2': chainlint('-j2', ...args),
        '--enable all': chainlint('--enable=all', ...args),
      },
      { rounds: 3 },
    );
    printRatio('two threads faster than one', times['--jobs 1'] / times['--jobs 2']);
    return times['--enable all'];
  });
  printRatio('ten copies against one, with all rules', allRules.at(-1) / allRules[0]);
}

/** The analysis is what a script takes beyond one with a single test. */
function longScript({ scratch }) {
  writeLibrary(scratch);
  const sizes = [1, 20, 200, 2000];
  const contenders = sizes.map((tests) => {
    const path = join(scratch, `long-${tests}.sh`);
    writeFileSync(path, generateScript(tests));
    return [`${tests} tests, ${statSync(path).size} bytes`, chainlint('--enable=all', path)];
  });
  const times = race('One script, with all rules', Object.fromEntries(contenders), { rounds: 21 });
  const [base, usual, long, longest] = Object.values(times);
  printRatio('the analysis of 200 tests against 20', (long - base) / (usual - base));
  printRatio('of 2000 against 200', (longest - base) / (long - base));
}

module.exports = { copies, longScript };
