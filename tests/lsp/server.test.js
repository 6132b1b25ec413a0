const { pathToFileURL } = require('node:url');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { QUOTINGS } = require('../helpers/core');
const { connect } = require('../helpers/lsp-client');
const { BROKEN, CLEAN, REPAIRED, scratch } = require('../helpers/scratch');

let folder, client, uri;

beforeEach(async () => {
  folder = scratch();
  uri = pathToFileURL(folder.path('t 1.sh')).href;
  client = await connect(folder.start(['--lsp', '--stdio']));
});
afterEach(async () => expect(await client.stop()).toBe(0));

const documentOf = (text) => TextDocument.create(uri, 'sh', 0, text);
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const lineRange = (line) => ({ start: { line, character: 0 }, end: { line, character: 0 } });

/** What each code action offered on `line` makes of `text`, by title. */
async function outcomes(text, line, only) {
  await client.open(uri, text);
  const actions = await client.ask('codeAction', uri, {
    range: lineRange(line),
    context: { diagnostics: [], only },
  });
  return Object.fromEntries(
    actions.map(({ title, edit }) => [
      title,
      TextDocument.applyEdits(documentOf(text), edit.changes[uri]),
    ]),
  );
}

test('diagnostics follow the unsaved text, and are cleared on close', async () => {
  folder.write('t 1.sh', CLEAN);
  expect(codes(await client.open(uri, BROKEN))).toEqual(['amp']);
  expect(codes(await client.save(uri))).toEqual(['amp']);
  expect(await client.change(uri, { text: REPAIRED })).toEqual([]);
  expect(codes(await client.change(uri, { range: lineRange(1), text: 'new\n' }))).toEqual(['amp']);
  expect(await client.close(uri)).toEqual([]);
});

test.each(Object.entries(QUOTINGS))('the range is exact in a %s body', async (_, quote) => {
  const text = quote(`echo '😀' "$HOME" >last\nb\n`).replaceAll('\n', '\r\n');
  const [{ range }] = await client.open(uri, text);
  expect(documentOf(text).getText(range)).toBe('last');
});

test('code actions repair one finding, repair all, or disable one', async () => {
  expect(await outcomes(BROKEN + BROKEN, 1)).toEqual({
    'Repair this amp finding': REPAIRED + BROKEN,
    'Disable amp on this line': BROKEN.replace('\ta', '\ta # chainlint disable=amp') + BROKEN,
    'Repair all chainlint findings': REPAIRED + REPAIRED,
  });
});

test('fix on save gets only the repair of all', async () => {
  expect(Object.values(await outcomes(CLEAN + BROKEN, 0, ['source.fixAll']))).toEqual([
    CLEAN + REPAIRED,
  ]);
});

test('a disable comment stays out of a body on one line', async () => {
  const { 'Disable amp on this line': text } = await outcomes("test_expect_success t 'a; b'\n", 0);
  expect(text).toBe("test_expect_success t 'a; b' # chainlint disable=amp\n");
});

test('hover explains the rule, and symbols list the tests', async () => {
  await client.open(uri, BROKEN + CLEAN);
  const hover = (line) => client.ask('hover', uri, { position: { line, character: 1 } });
  expect((await hover(1)).contents.value).toMatch(/^## amp\n/);
  expect(await hover(5)).toBeNull();
  const symbols = await client.ask('documentSymbol', uri);
  expect(symbols.map(({ name, range }) => [name, range.start.line, range.end.line])).toEqual([
    ['broken', 0, 3],
    ['clean', 4, 7],
  ]);
});

test.each([
  "test_expect_success 'new' '\n\ta &&\n\tb\n\n",
  "test_expect_success 'new\n\n",
  "test_expect_success 'new' '\n\ta &&\n\tif b\n'\n",
  "test_expect_success 'new' '\n\ta &&\n\techo \"b &&\n\tc\n'\n",
  "test_expect_success 'new' '\n\tfor i in 1 2\n\tdo\n\t\ta &&\n'\n",
  "test_expect_success 'new' '\n\ta &&\n\tx=$(b\n'\n",
])('half-typed %j gives one finding', async (typed) => {
  expect(codes(await client.open(uri, CLEAN + typed + CLEAN + CLEAN))).toEqual(['syntax']);
});

test.each([
  ['cat <<EOF', 'heredoc'],
  ["echo 'a", 'syntax'],
  ['echo "a', 'syntax'],
  ['x=`a', 'syntax'],
  ['x=${a', 'syntax'],
  ['x=(a', 'syntax'],
  ['[[ a', 'syntax'],
  ['case a in', 'syntax'],
])('%s above the first test is reported, and only above a test', async (typed, rule) => {
  for (const tests of [CLEAN, CLEAN.replace(/^/gm, '\t'), CLEAN.replace('success', '$result')]) {
    expect(codes(await client.open(uri, `${typed}\n${tests}`))).toContain(rule);
  }
  const other = `${typed}\n# test_expect_success is not called\ntest_expect_success () { :; }\n`;
  expect(await client.open(uri, other)).toEqual([]);
});

test("a here-doc that runs on into the only test's own is reported", async () => {
  const text = "cat <<-EOF\ntest_expect_success t '\n\tcat <<-EOF\n\tEOF\n'\n";
  expect(codes(await client.open(uri, text))).toEqual(['syntax']);
});

test.each(['', `cat <<EOF\n${CLEAN}EOF\n`])(
  'a script without tests stays quiet: %j',
  async (rest) => {
    expect(await client.open(uri, `#!/bin/zsh\nfor x (a b) echo $x\n${rest}`)).toEqual([]);
  },
);

test('settings, ignores and the baseline are read again when they change', async () => {
  folder.write('t 1.sh', BROKEN);
  folder.run(['--write-baseline=base.json', 't 1.sh']);
  await client.open(uri, BROKEN);
  const under = (settings) => {
    folder.write('.chainlint.json', JSON.stringify(settings));
    return client.nextDiagnostics(uri).then(codes);
  };
  expect(await under({ disable: ['amp'] })).toEqual([]);
  expect(await under({})).toEqual(['amp']);
  expect(await under({ ignore: ['t*.sh'] })).toEqual([]);
  expect(await under({ baseline: 'base.json' })).toEqual([]);
  expect(codes(await client.change(uri, { text: BROKEN + BROKEN }))).toEqual(['amp']);
});

test('a bad setting is shown once, and checking goes on', async () => {
  folder.write('.chainlint.json', '{"enabel": []}');
  await client.open(uri, CLEAN);
  expect(codes(await client.change(uri, { text: BROKEN }))).toEqual(['amp']);
  expect(client.messages).toEqual([expect.stringContaining("did you mean 'enable'?")]);
});

test('a text past the limits is refused once, and the server lives on', async () => {
  await client.open(uri, '('.repeat(500));
  await client.change(uri, { text: '('.repeat(501) });
  expect(codes(await client.change(uri, { text: BROKEN }))).toEqual(['amp']);
  expect(client.messages).toEqual([expect.stringContaining('200 levels')]);
});

test.each(['#!/usr/bin/perl\n', '#!/usr/bin/env python3\n'])(
  'a script that starts with %j is left alone',
  async (line) => {
    expect(await client.open(uri, line + BROKEN)).toEqual([]);
    expect(await client.ask('semanticTokens/full', uri)).toMatchObject({ data: [] });
    expect(codes(await client.change(uri, { text: `#!/bin/sh\n${BROKEN}` }))).toEqual(['amp']);
  },
);

test('a .t file is checked unless it is Perl', async () => {
  const dotT = pathToFileURL(folder.path('a.t')).href;
  expect(await client.open(dotT, `use strict;\n${'('.repeat(500)}`)).toEqual([]);
  expect(client.messages).toEqual([]);
  expect(codes(await client.change(dotT, { text: BROKEN }))).toEqual(['amp']);
});
