// Installs what the project and the extension lack of their dependencies.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

for (const directory of ['../../../', '../'].map((path) => new URL(path, import.meta.url))) {
  const manifest = JSON.parse(readFileSync(new URL('package.json', directory), 'utf8'));
  const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (needed.every((name) => existsSync(new URL(`node_modules/${name}`, directory)))) continue;
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: directory,
    stdio: ['ignore', 2, 2],
  });
}
