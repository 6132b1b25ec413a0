// A real VS Code, as code-server, kept outside the project and served on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

// The last code-server for Node 20.
const PACKAGES = ['code-server@4.100.3', 'playwright-core@1.66.1'];
const HOME = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'chainlint-vscode');
const CODE_SERVER = join(HOME, 'node_modules/code-server');

/** Returns Playwright. No install script runs, as some download binaries; argon2 is compiled. */
export function install() {
  const done = join(HOME, PACKAGES.join('+'));
  if (!existsSync(done)) {
    const run = (directory, command, ...args) =>
      execFileSync(command, args, { cwd: directory, stdio: ['ignore', 2, 2] });
    const npmInstall = (directory, ...args) =>
      run(directory, 'npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', ...args);
    mkdirSync(HOME, { recursive: true });
    writeFileSync(join(HOME, 'package.json'), '{}');
    npmInstall(HOME, ...PACKAGES);
    npmInstall(join(CODE_SERVER, 'lib/vscode'), '--omit=dev');
    npmInstall(join(CODE_SERVER, 'lib/vscode/extensions'), '--omit=dev');
    const headers = `--nodedir=${dirname(dirname(process.execPath))}`;
    const compile = ['node-pre-gyp', 'rebuild', '--build-from-source', headers];
    run(join(HOME, 'node_modules/argon2'), 'npm', 'exec', '--no', '--', ...compile);
    writeFileSync(done, '');
  }
  return createRequire(join(HOME, 'package.json'))('playwright-core');
}

/** Starts with only those extensions, and with all state under `scratch`. */
export async function start(scratch, vsixes) {
  const args = [
    join(CODE_SERVER, 'out/node/entry.js'),
    `--config=${join(scratch, 'config.yaml')}`,
    `--user-data-dir=${join(scratch, 'data')}`,
    `--extensions-dir=${join(scratch, 'extensions')}`,
  ];
  const env = { PATH: process.env.PATH, HOME: scratch, EXTENSIONS_GALLERY: '{}' };
  const extensions = vsixes.flatMap((vsix) => ['--install-extension', vsix]);
  execFileSync(process.execPath, [...args, ...extensions], { env, stdio: 'pipe' });
  const serve = ['--auth=none', '--bind-addr=127.0.0.1:0', '--disable-proxy'];
  const quiet = ['--disable-telemetry', '--disable-update-check'];
  const server = spawn(process.execPath, [...args, ...serve, ...quiet], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exit = once(server, 'exit');
  let url;
  for await (const line of createInterface({ input: server.stdout })) {
    if ((url = /listening on (http:\S+)/.exec(line)?.[1])) break;
  }
  if (!url) throw new Error(`code-server did not start; remove ${HOME} to install it anew`);
  server.stdout.resume();
  return { url, stop: () => server.kill() && exit };
}
