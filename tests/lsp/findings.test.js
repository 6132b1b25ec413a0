const { pathToFileURL } = require('node:url');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { QUOTINGS } = require('../helpers/core');
const { CAPABILITIES, connect } = require('../helpers/lsp-client');
const { scratch } = require('../helpers/scratch');

const folder = scratch({ 'test-lib.sh': 'test_expect_success () { :; }\n' });
let client;

beforeAll(async () => {
  const publishDiagnostics = { relatedInformation: true };
  const textDocument = { ...CAPABILITIES.textDocument, publishDiagnostics };
  client = await connect(folder.start(['--lsp']), { textDocument });
});
afterAll(() => client.stop());

async function open(name, text) {
  const uri = pathToFileURL(folder.path(name)).href;
  const document = TextDocument.create(uri, 'sh', 0, text);
  const diagnostics = await client.open(uri, text);
  /** What each code action at `range` makes of the text, by title. */
  const outcomes = async (range, only) => {
    const actions = await client.ask('codeAction', uri, { range, context: { diagnostics, only } });
    return Object.fromEntries(
      actions.map(({ title, edit }) => [
        title,
        TextDocument.applyEdits(document, edit.changes[uri]),
      ]),
    );
  };
  return { uri, document, diagnostics, outcomes };
}

describe.each(Object.entries(QUOTINGS))('in a %s body', (_, quote) => {
  const script = (body) => `#!/bin/sh\n. ./test-lib.sh\n${quote(body)}`;

  test('a finding names its other end, to a client that takes it', async () => {
    const text = script('echo "a" >expect &&\necho "b" >expect &&\ntest_cmp expect actual\n');
    const { uri, document, diagnostics } = await open('a.sh', text);
    expect(diagnostics).toMatchObject([{ code: 'unread', range: { start: { line: 3 } } }]);
    const [{ location }] = diagnostics[0].relatedInformation;
    expect(location).toMatchObject({ uri, range: { start: { line: 4 } } });
    expect(document.getText(location.range)).toBe('expect');

    const plain = await connect(folder.start(['--lsp']));
    const [bare] = await plain.open(uri, text);
    await plain.stop();
    expect(bare).not.toHaveProperty('relatedInformation');
  });

  test('the name that was likely meant is offered, but not as a repair', async () => {
    const body = (name) => script(`widget=$(frob) &&\nfrob "$widget" &&\ntest -z "$${name}"\n`);
    const { diagnostics, outcomes } = await open('a.sh', body('widgte'));
    expect(diagnostics).toMatchObject([{ code: 'unset' }]);
    expect(await outcomes(diagnostics[0].range)).toMatchObject({
      "Write 'widget'": body('widget'),
    });
    expect(await outcomes(diagnostics[0].range, ['source.fixAll'])).toEqual({});
  });
});

describe('in a Bats file', () => {
  const BATS = '@test "one 😀" {\n\t! frob\n\tverify\n}\n\n@test two {\n\t! frob\n\tverify\n}\n';
  const places = (diagnostics) =>
    diagnostics.map(({ code, range }) => `${range.start.line} ${code}`);

  test('the name or the #! line tells the framework', async () => {
    expect(places((await open('a.bats', BATS)).diagnostics)).toEqual(['1 errexit', '6 errexit']);
    const { diagnostics } = await open('suite', `#!/usr/bin/env bats\n${BATS}`);
    expect(places(diagnostics)).toEqual(['2 errexit', '7 errexit']);
  });

  test('fix on save repairs as the command line does', async () => {
    const { diagnostics, outcomes } = await open('a.bats', BATS);
    const [repaired] = Object.values(await outcomes(diagnostics[0].range, ['source.fixAll']));
    folder.write('a.bats', BATS);
    folder.run(['--fix', 'a.bats']);
    expect(repaired).toBe(folder.read('a.bats'));
    expect((await open('a.bats', repaired)).diagnostics).toEqual([]);
  });

  test('the tests are symbols, and need no tokens', async () => {
    const { uri, document } = await open('a.bats', BATS);
    const symbols = await client.ask('documentSymbol', uri);
    expect(
      symbols.map(({ name, range, selectionRange }) => [
        name,
        document.getText(selectionRange),
        document.getText(range),
      ]),
    ).toEqual([
      ['one 😀', 'one 😀', BATS.split('\n\n')[0]],
      ['two', 'two', BATS.split('\n\n')[1].trim()],
    ]);
    expect((await client.ask('semanticTokens/full', uri)).data).toEqual([]);
  });

  test.each([
    ['cat <<EOF', 'heredoc'],
    ["echo 'a", 'syntax'],
    ['x=`a', 'syntax'],
    ['x=(a', 'syntax'],
  ])('%s above the first test is reported', async (typed, rule) => {
    const { diagnostics } = await open('a.bats', `${typed}\n@test one {\n\tverify\n}\n`);
    expect(places(diagnostics)).toContain(`0 ${rule}`);
  });
});
