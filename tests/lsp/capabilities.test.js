const { pathToFileURL } = require('node:url');
const { connect } = require('../helpers/lsp-client');
const { BROKEN, scratch } = require('../helpers/scratch');

const LITERALS = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
const AT_BREAK = { line: 1, character: 2 };
const REPAIR = [{ range: { start: AT_BREAK, end: AT_BREAK }, newText: ' &&' }];

let client, uri;

async function start(capabilities) {
  const folder = scratch();
  uri = pathToFileURL(folder.path('a.sh')).href;
  client = await connect(folder.start(['--lsp']), capabilities);
  await client.open(uri, BROKEN);
}
afterEach(async () => expect(await client.stop()).toBe(0));

const actions = () =>
  client.ask('codeAction', uri, { range: REPAIR[0].range, context: { diagnostics: [] } });
const run = (command) => client.connection.sendRequest('workspace/executeCommand', command);

describe('a client that takes code action literals', () => {
  test('gets plain changes, and no preference, unless it asks', async () => {
    await start({ textDocument: { codeAction: LITERALS } });
    const [repair] = await actions();
    expect(repair.edit).toEqual({ changes: { [uri]: REPAIR } });
    expect(repair).not.toHaveProperty('isPreferred');
    expect(client.offered.codeActionProvider.codeActionKinds).toContain('quickfix');
  });

  test('gets the version with every edit, and a preference, if it asks', async () => {
    await start({
      textDocument: { codeAction: { ...LITERALS, isPreferredSupport: true } },
      workspace: { workspaceEdit: { documentChanges: true } },
    });
    await client.change(uri, { text: BROKEN });
    const all = await actions();
    const edit = {
      documentChanges: [{ textDocument: { uri, version: 2 }, edits: expect.any(Array) }],
    };
    expect(all.map((action) => action.edit)).toEqual([edit, edit, edit]);
    expect(all.map(({ isPreferred }) => isPreferred)).toEqual([true, undefined, undefined]);
  });
});

describe('a client that can only apply edits', () => {
  let applied;

  beforeEach(async () => {
    await start({ workspace: { applyEdit: true } });
    applied = [];
    client.connection.onRequest('workspace/applyEdit', ({ edit }) => {
      applied.push(edit);
      return { applied: true };
    });
  });

  test('gets the same repairs as commands', async () => {
    const all = await actions();
    expect(client.offered.codeActionProvider).toBe(true);
    const [command] = client.offered.executeCommandProvider.commands;
    expect(all.map((each) => each.command)).toEqual([command, command, command]);
    await run(all[0]);
    expect(applied).toEqual([{ changes: { [uri]: REPAIR } }]);
  });

  test('is refused a command made for an older text, or a malformed one', async () => {
    const [repair] = await actions();
    await client.change(uri, { text: `\n${BROKEN}` });
    await expect(run(repair)).rejects.toMatchObject({ code: -32801 });
    await expect(run({ ...repair, arguments: null })).rejects.toMatchObject({ code: -32602 });
    expect(applied).toEqual([]);
  });

  test('is told when it did not apply the edit', async () => {
    client.connection.onRequest('workspace/applyEdit', () => ({
      applied: false,
      failureReason: 'read-only',
    }));
    await expect(run((await actions())[0])).rejects.toThrow(/a\.sh was not edited: read-only/);
  });
});

test('a client that declares nothing gets diagnostics and flat symbols, but no edits', async () => {
  await start({});
  expect(client.published).toEqual([
    { uri, diagnostics: [expect.objectContaining({ code: 'amp' })] },
  ]);
  const range = { start: { line: 0, character: 0 }, end: { line: 3, character: 1 } };
  expect(await client.ask('documentSymbol', uri)).toEqual([
    { name: 'broken', kind: 12, location: { uri, range } },
  ]);
  expect(client.offered.codeActionProvider).toBe(false);
  expect(await actions()).toEqual([]);
});

test('diagnostics carry the version for a client that reads it', async () => {
  await start({ textDocument: { publishDiagnostics: { versionSupport: true } } });
  await client.change(uri, { text: BROKEN });
  expect(client.published.map(({ version }) => version)).toEqual([1, 2]);
});

test.each([
  [['markdown', 'plaintext'], { kind: 'markdown', value: expect.stringMatching(/^## amp\n/) }],
  [['plaintext', 'markdown'], { kind: 'plaintext', value: expect.stringMatching(/^amp: /) }],
  [['troff', 'plaintext'], { kind: 'plaintext', value: expect.stringMatching(/^amp: /) }],
  [undefined, expect.stringMatching(/^amp: /)],
])('hover follows the formats %j', async (contentFormat, contents) => {
  await start({ textDocument: { hover: { contentFormat } } });
  expect((await client.ask('hover', uri, { position: AT_BREAK })).contents).toEqual(contents);
});
