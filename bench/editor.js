const { execFileSync, spawn } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { connect } = require('../tests/helpers/lsp-client');
const { generateScript, writeLibrary } = require('./generate');
const { bySize, CHAINLINT, median } = require('./support');
const { exactMs, megabytes, printTable, whole } = require('./table');

const EDITS = 500;

/** On the suite's longest script, and on a generated one that is denser in files and variables. */
async function editor({ checkout, scripts, scratch }) {
  const longest = bySize(scripts).at(-1);
  writeLibrary(scratch);
  printTable(`The language server, over ${EDITS} edits: the median, and the 99th percentile`, [
    ['script', 'to diagnostics', 'to diagnostics and tokens', 'memory'],
    checkout && (await timeEdits("the suite's longest", longest, readFileSync(longest, 'utf8'))),
    await timeEdits('generated', join(scratch, 'generated.sh'), generateScript(320)),
  ]);
}

/** Breaks and mends one chain, and times each edit's diagnostics and tokens. */
async function timeEdits(label, path, original) {
  const server = spawn(process.execPath, [CHAINLINT, '--lsp'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const client = await connect(server);
  const uri = pathToFileURL(path).href;
  const edited = "test_expect_success 'edited' '\na &&\nb\n'\n";
  const text = original.replace(/^(?=test_expect_success)/m, edited);
  const line = text.split('\n').indexOf('a &&');
  const range = { start: { line, character: 2 }, end: { line, character: 4 } };
  const times = { diagnostics: [], tokens: [] };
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
    times.tokens.push(performance.now() - start);
    if (diagnostics.length !== standing + (edit % 2) || edits?.length !== 1) {
      server.kill();
      throw new Error(
        `edit ${edit} gave ${diagnostics.length} diagnostics, ${edits?.length} token edits`,
      );
    }
  }
  const kibibytes = Number(execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`]));
  await client.stop();
  const spread = (each) => {
    const slow = each.toSorted((left, right) => left - right)[Math.floor(EDITS * 0.99)];
    return `${exactMs(median(each))}, ${exactMs(slow)}`;
  };
  return [
    `${label}, ${whole(text.length / 1000)} KB`,
    ...Object.values(times).map(spread),
    megabytes((kibibytes * 1024) / 1e6),
  ];
}

module.exports = { editor };
