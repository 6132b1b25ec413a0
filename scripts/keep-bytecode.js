// V8 compiles a function when it is first called. This lints the selftests, which call all that
// an everyday run does, and keeps the bytecode for dist/start.js.
const { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { BYTECODE, load } = require('../dist/start.js');

function writeSuite(directory) {
  const names = readdirSync('selftests', { recursive: true }).filter((name) =>
    /\.test$/.test(name),
  );
  return names.map((name, index) => {
    const code = readFileSync(join('selftests', name), 'utf8');
    const path = join(directory, `t${index}.sh`);
    const body = code.replaceAll("'", "'\\''");
    writeFileSync(path, /^#!/m.test(code) ? code : `test_expect_success 'case' '\n${body}'\n`);
    return path;
  });
}

async function keepBytecode(directory) {
  const { main, script } = load();
  const scripts = writeSuite(directory);
  await main(scripts);
  await main(['--compat', '--color=always', ...scripts]);
  writeFileSync(BYTECODE, script.createCachedData());
  // The verdict on these scripts is of no interest here.
  process.exitCode = 0;
}

const directory = mkdtempSync(join(tmpdir(), 'chainlint-build-'));
keepBytecode(directory).finally(() => rmSync(directory, { recursive: true }));
