// The executable of `npm run release`, as a product for the selftests.
const { spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { EXECUTABLE } = require('./environment');

function command(args, cwd, input) {
  const result = spawnSync(EXECUTABLE, args, { cwd, input, env: { PATH: '' }, encoding: 'utf8' });
  if (result.error) throw result.error;
  return result;
}

/** The command has no `plain` setting, so a script that lacks `set -e` gets it on the `#!` line. */
const needsOption = (text, plain) => plain && !/^set -\w*(?:e|o errexit)/m.test(text);

/** Works below `parent`, in one empty repository for each set of settings. */
function executableProduct(parent) {
  const directories = new Map();

  function directoryFor(settings) {
    if (!directories.has(settings)) {
      const directory = mkdtempSync(join(parent, 'settings-'));
      mkdirSync(join(directory, '.git'));
      writeFileSync(join(directory, '.chainlint.json'), settings);
      directories.set(settings, directory);
    }
    return directories.get(settings);
  }

  function run(option, text, { plain, mayBePlain, ...settings }) {
    const name = plain || mayBePlain ? 'tests/case.sh' : 'case.sh';
    const input = needsOption(text, plain) ? text.replace('\n', ' -e\n') : text;
    const args = [option, `--stdin-filename=${name}`, '-'];
    const { status, stdout, stderr } = command(args, directoryFor(JSON.stringify(settings)), input);
    if (status !== 0 && status !== 1) throw new Error(stderr);
    return stdout;
  }

  return {
    command,
    lint: (text, options) => JSON.parse(run('--format=json', text, options)).findings,
    fix: (text, options) => {
      const repaired = run('--fix', text, options);
      return needsOption(text, options.plain) ? repaired.replace(' -e\n', '\n') : repaired;
    },
  };
}

module.exports = { executableProduct };
