const {
  createMessageConnection,
  SemanticTokenTypes,
  StreamMessageReader,
  StreamMessageWriter,
} = require('vscode-languageserver/node');

const TOKEN_TYPES = Object.values(SemanticTokenTypes);
const CAPABILITIES = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    hover: { contentFormat: ['markdown'] },
    semanticTokens: {
      requests: { full: { delta: true } },
      formats: ['relative'],
      tokenTypes: TOKEN_TYPES,
      tokenModifiers: [],
    },
  },
};

/** Talks to a `chainlint --lsp` process as an editor would. `offered` is what the server can do. */
async function connect(server, capabilities) {
  const client = attach(server);
  return { ...client, offered: await client.initialize(capabilities) };
}

/** A client that has yet to initialize. */
function attach(server) {
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const messages = [];
  const published = [];
  const waiting = new Map();
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.push(params);
    waiting.get(params.uri)?.(params.diagnostics);
  });
  connection.listen();
  let version = 0;
  const nextDiagnostics = (uri) => new Promise((resolve) => waiting.set(uri, resolve));
  const tell = (event, uri, textDocument, rest) => {
    const diagnostics = nextDiagnostics(uri);
    void connection.sendNotification(`textDocument/${event}`, {
      textDocument: { uri, version: ++version, ...textDocument },
      ...rest,
    });
    return diagnostics;
  };
  /** Resolves to the server's exit status. */
  const exit = async () => {
    const status = new Promise((resolve) => server.once('exit', resolve));
    await connection.sendNotification('exit');
    return status.finally(() => connection.dispose());
  };
  return {
    connection,
    messages,
    published,
    initialize: async (capabilities = CAPABILITIES) => {
      const params = { processId: null, rootUri: null, capabilities };
      const result = await connection.sendRequest('initialize', params);
      await connection.sendNotification('initialized', {});
      return result.capabilities;
    },
    nextDiagnostics,
    open: (uri, text) => tell('didOpen', uri, { languageId: 'sh', text }),
    change: (uri, change) => tell('didChange', uri, {}, { contentChanges: [change] }),
    save: (uri) => tell('didSave', uri),
    close: (uri) => tell('didClose', uri),
    ask: (request, uri, rest) =>
      connection.sendRequest(`textDocument/${request}`, { textDocument: { uri }, ...rest }),
    exit,
    stop: () => connection.sendRequest('shutdown').then(exit),
  };
}

module.exports = { attach, CAPABILITIES, connect };
