// Builds editors/vscode/chainlint-VERSION.vsix, by way of dist/.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import bundleOptions from './bundle-options.js';
import './install.mjs';

const { build } = await import('esbuild');
const { createVSIX } = await import('@vscode/vsce');

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { version } = readJson('../../package.json');
export const vsix = resolve(`chainlint-${version}.vsix`);

/** The licence of each package in the bundles, as those licences demand. */
function notices({ inputs }) {
  const packages = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  return [...new Set(packages)].map((directory) => {
    const { name, license } = readJson(join(directory, 'package.json'));
    const file = readdirSync(directory).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? readFileSync(join(directory, file), 'utf8') : license}\n\n`;
  });
}

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  ...bundleOptions,
  absWorkingDir: process.cwd(),
  entryPoints: ['src/extension.ts', 'src/server.ts'],
  outdir: 'dist',
  metafile: true,
});
writeFileSync('dist/NOTICES.txt', notices(metafile).join(''));
copyFileSync('README.md', 'dist/README.md');
copyFileSync('../../LICENSE', 'dist/LICENSE');
const manifest = { ...readJson('package.json'), version, files: readdirSync('dist') };
writeFileSync('dist/package.json', JSON.stringify(manifest, null, 2));
await createVSIX({
  cwd: resolve('dist'),
  packagePath: vsix,
  dependencies: false,
  allowMissingRepository: true,
});
