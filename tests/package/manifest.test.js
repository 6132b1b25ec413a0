const { readdirSync } = require('node:fs');
const { isBuiltin } = require('node:module');
const { join } = require('node:path');
const { validateWorkflow } = require('@action-validator/core');
const { dependencies, version } = require('../../package.json');
const { readPage } = require('../helpers/docs');
const { ROOT } = require('../helpers/scratch');

const LOCK_FILES = ['.', 'editors/vscode', 'scripts/release/runtime'].map(
  (directory) => `${directory}/package-lock.json`,
);
const IMPORT =
  /(?:^(?:import|export|\}) .*?from |\b(?:require|import)\()'((?:@[\w-]+\/)?\w[\w:-]*)/gm;

test('the dependencies are the packages that the source imports', () => {
  const imported = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [...readPage(`src/${file}`).matchAll(IMPORT)].map(([, name]) => name))
    .filter((name) => !isBuiltin(name));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
});

test.each(LOCK_FILES)('%s ties no package to a registry', (file) => {
  expect(readPage(file)).not.toContain('"resolved"');
});

test("the executable's runtime is no dependency of the package", () => {
  expect(readPage('package-lock.json')).not.toMatch(/node_modules\/(?:@oven|bun)\b/);
});

test('the lock file has our version', () => {
  expect(JSON.parse(readPage('package-lock.json')).version).toBe(version);
});

test('the release workflow passes action-validator', () => {
  expect(validateWorkflow(readPage('.github/workflows/release.yml')).errors).toEqual([]);
});
