// Builds dist/. Prints nothing to stdout: some installers read `npm pack`'s output as a file name.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// These are on the path of everyday runs, and load faster from the bundle.
const BUNDLED = ['chalk', 'env-paths', 'yargs-parser'];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// A fresh clone has no dependencies, and neither has a global install from a git URL.
const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
if (!needed.every((name) => existsSync(`node_modules/${name}`))) {
  const command =
    'npm install --global=false --include=dev --ignore-scripts --no-save --dry-run=false';
  execSync(command, { stdio: ['ignore', 2, 2] });
}

const { build } = await import('esbuild');
const { default: ts } = await import('typescript');

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    cli: 'src/cli/main.ts',
    help: 'src/cli/help.ts',
    worker: 'src/run/worker.ts',
    lsp: 'src/lsp/server.ts',
    index: 'src/index.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // Every start has to read all of it.
  minify: true,
  logLevel: 'warning',
  external: [
    ...Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
    './help.js',
    './lsp.js',
  ],
  define: { 'import.meta.url': '__filename' },
});

mkdirSync('dist/types/lint', { recursive: true });
for (const name of ['index', 'lint/api']) {
  const source = readFileSync(`src/${name}.ts`, 'utf8');
  writeFileSync(`dist/types/${name}.d.ts`, ts.transpileDeclaration(source, {}).outputText);
}
