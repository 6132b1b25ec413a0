// Builds release/chainlint from dist/, for this machine, with its checksum and licences.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { licences } from './licences.mjs';

const EXECUTABLE = 'release/chainlint';
/** With the first, `chainlint a.sh` would run the script. Bun has no switch against either. */
const BUN_VARIABLES = ['BUN_BE_BUN', 'BUN_OPTIONS'];

const run = (command, args, options) =>
  execFileSync(command, args, { stdio: ['ignore', 2, 2], ...options });

/** Returns the path of `bun`. */
function installRuntime(directory) {
  cpSync('scripts/release/runtime', directory, { recursive: true });
  const options = ['--ignore-scripts', '--include=optional', '--no-audit', '--no-fund'];
  run('npm', ['ci', '--prefix', directory, ...options]);
  const platform = `${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
  const bun = join(directory, `node_modules/@oven/bun-${platform}/bin/bun`);
  if (!existsSync(bun)) throw new Error(`npm has installed no Bun for ${platform}`);
  return bun;
}

/** Gives them names that no shell can set. */
function hideBunVariables() {
  const bytes = readFileSync(EXECUTABLE);
  for (const name of BUN_VARIABLES) {
    for (let at = bytes.indexOf(name); at !== -1; at = bytes.indexOf(name, at + 1)) {
      bytes.write('BUN-', at);
    }
  }
  writeFileSync(EXECUTABLE, bytes);
  if (process.platform === 'darwin') run('codesign', ['--force', '--sign', '-', EXECUTABLE]);
}

function build(runtime) {
  const bun = installRuntime(runtime);
  rmSync('release', { recursive: true, force: true });
  mkdirSync('release');
  run(bun, ['scripts/release/compile.mjs', EXECUTABLE]);
  hideBunVariables();
  const bunVersion = run(bun, ['--version'], { stdio: 'pipe', encoding: 'utf8' }).trim();
  writeFileSync('release/LICENSES.txt', licences(runtime, bunVersion));
  const checksum = createHash('sha256').update(readFileSync(EXECUTABLE)).digest('hex');
  writeFileSync(`${EXECUTABLE}.sha256`, `${checksum}  chainlint\n`);
  console.log(`built ${EXECUTABLE}, with its checksum and licences`);
}

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const runtime = mkdtempSync(join(tmpdir(), 'chainlint-runtime-'));
try {
  build(runtime);
} catch (error) {
  console.error(`release: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(runtime, { recursive: true });
}
