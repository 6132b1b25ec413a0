const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT, scratch } = require('../helpers/scratch');

test.each([
  ['src/lexer/chars.ts', '../cli/main', 'lexer-imports-only-what-is-above-it'],
  ['src/lexer/chars.ts', './lexer', 'no-circle'],
  ['src/model/scope.ts', '../harness/bats', 'the-model-knows-no-framework'],
])('%s may not import %s', (file, module, complaint) => {
  const folder = scratch({
    'src/cli/main.ts': 'export {};\n',
    'src/harness/bats.ts': 'export {};\n',
    'src/lexer/lexer.ts': "import './chars';\n",
    [file]: `import '${module}';\n`,
  });
  for (const name of ['tsconfig.json', '.dependency-cruiser.js']) {
    cpSync(join(ROOT, name), folder.path(name));
  }
  const { status, stdout } = folder.exec(join(ROOT, 'node_modules/.bin/depcruise'), ['src']);
  expect([status > 0, stdout]).toEqual([true, expect.stringContaining(complaint)]);
});
