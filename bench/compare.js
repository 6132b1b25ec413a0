// Lists where chainlint and Git's chainlint.pl disagree.
// usage: node bench/compare.js [--compat] GIT_CHECKOUT [SCRIPT...]
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { resolve } = require('node:path');
const { CHAINLINT, gitScripts } = require('./support');

const KINDS = { "missing '&&'": 'amp', 'unclosed heredoc': 'heredoc' };

function fail(message) {
  console.error(message);
  process.exit(2);
}

/** Both tools print `--format git`, so their line numbers drift alike in a body with splices. */
function annotatedLines(command, args) {
  const run = spawnSync(command, args, { encoding: 'latin1', maxBuffer: Infinity });
  if (run.error || run.status > 1) fail(run.error?.message ?? run.stderr.trimEnd());
  const found = new Map();
  let path;
  for (const line of run.stdout.split('\n')) {
    const header = /^# chainlint: (.*)/.exec(line)?.[1];
    if (args.includes(header)) path = header;
    for (const [, label] of line.matchAll(/\?!LINT: (.*?)\?!/g)) {
      found.set(`${path}:${parseInt(line)} ${KINDS[label] ?? 'loop'}`, line.replace(/^\d+\s*/, ''));
    }
  }
  return found;
}

const args = process.argv.slice(2);
const mode =
  args[0] === '--compat' ? args.splice(0, 1) : ['--disable=all', '--enable=amp,loop,heredoc'];
const [checkout, ...given] = args;
if (!checkout) fail('usage: node bench/compare.js [--compat] GIT_CHECKOUT [SCRIPT...]');
if (!existsSync(resolve(checkout, 't/chainlint.pl'))) fail(`${checkout} has no t/chainlint.pl`);
const scripts = given.length > 0 ? given : gitScripts(checkout);
const theirs = annotatedLines('perl', [resolve(checkout, 't/chainlint.pl'), ...scripts]);
const ours = annotatedLines(process.execPath, [CHAINLINT, '--format=git', ...mode, ...scripts]);
const only = (one, other) => [...one].filter(([place]) => !other.has(place));
const [onlyOurs, onlyTheirs] = [only(ours, theirs), only(theirs, ours)];
for (const [place, line] of onlyOurs) console.log(`only chainlint     ${place}: ${line}`);
for (const [place, line] of onlyTheirs) console.log(`only chainlint.pl  ${place}: ${line}`);
console.log(
  `${ours.size - onlyOurs.length} shared, ${onlyOurs.length} only chainlint, ${onlyTheirs.length} only chainlint.pl`,
);
