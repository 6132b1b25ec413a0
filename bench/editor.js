const { execFileSync, spawn } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { connect } = require('../tests/helpers/lsp-client');
const { generateScript, writeLibrary } = require('./generate');
const { bySize, CHAINLINT, median } = require('./support');

const EDITS = 5000;

/** On the suite's longest script, and on a generated one that is denser in files and variables. */
async function editor({ checkout, scripts, scratch }) {
  if (checkout) {
    const path = bySize(scripts).at(-1);
    await timeEdits(path, readFileSync(path, 'utf8'));
  }
  writeLibrary(scratch);
  await timeEdits(join(scratch, 'generated.sh'), generateScript(320));
}

/** Breaks and mends one chain, and times each edit's diagnostics and tokens. */
async function timeEdits(path, original) {
  const server = spawn(process.execPath, [CHAINLINT, '--lsp'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const client = await connect(server);
  const uri = pathToFileURL(path).href;
  const edited = "test_expect_success 'edited' '\na &&\nb\n'\n";
  const text = original.replace(/^(?=test_expect_success)/m, edited);
  const line = text.split('\n').indexOf('a &&');
  const range = { start: { line, character: 2 }, end: { line, character: 4 } };
  const times = { diagnostics: [], 'diagnostics and tokens': [] };
  const memory = [];
  const standing = (await client.open(uri, text)).length;
  let { resultId: previousResultId } = await client.ask('semanticTokens/full', uri);
  for (let edit = 1; edit <= EDITS; edit++) {
    const start = performance.now();
    const published = client.change(uri, { range, text: edit % 2 ? '  ' : '&&' });
    const tokens = client.ask('semanticTokens/full/delta', uri, { previousResultId });
    const diagnostics = await published;
    times.diagnostics.push(performance.now() - start);
    const { resultId, edits } = await tokens;
    previousResultId = resultId;
    times['diagnostics and tokens'].push(performance.now() - start);
    if (diagnostics.length !== standing + (edit % 2) || edits?.length !== 1) {
      server.kill();
      throw new Error(
        `edit ${edit} gave ${diagnostics.length} diagnostics, ${edits?.length} token edits`,
      );
    }
    if (edit % 1000 === 0) {
      memory.push(
        Math.round(
          (Number(execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`])) * 1024) / 1e6,
        ),
      );
    }
  }
  await client.stop();
  console.log(`\nThe language server: ${EDITS} edits of ${basename(path)}, ${text.length} bytes`);
  for (const [goal, each] of Object.entries(times)) {
    const slow = each.toSorted((left, right) => left - right)[Math.floor(EDITS * 0.99)];
    console.log(
      `  edit to ${goal}: median ${median(each).toFixed(1)} ms, 99th percentile ${slow.toFixed(1)} ms`,
    );
  }
  console.log(`  resident memory after each 1000 edits: ${memory.join(', ')} MB`);
}

module.exports = { editor };
