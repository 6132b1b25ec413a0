const { cpSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT, scratch } = require('../helpers/scratch');

test.each([
  ['src/lexer/chars.ts', '../cli/main', 'lexer-imports-only-what-is-above-it'],
  ['src/lexer/chars.ts', './lexer', 'no-circle'],
])('%s may not import %s', (file, module, complaint) => {
  const folder = scratch();
  for (const name of ['src', 'tsconfig.json', '.dependency-cruiser.js']) {
    cpSync(join(ROOT, name), folder.path(name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), folder.path('node_modules'));
  folder.write(file, `import '${module}';\n${folder.read(file)}`);
  const { status, stdout } = folder.exec('node_modules/.bin/depcruise', ['src']);
  expect([status > 0, stdout]).toEqual([true, expect.stringContaining(complaint)]);
});
