const {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} = require('vscode-languageserver/node');

/** Talks to a `chainlint --lsp` process as an editor would. */
async function connect(server) {
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const messages = [];
  const waiting = new Map();
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  await connection.sendNotification('initialized', {});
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
  return {
    messages,
    nextDiagnostics,
    open: (uri, text) => tell('didOpen', uri, { languageId: 'sh', text }),
    change: (uri, change) => tell('didChange', uri, {}, { contentChanges: [change] }),
    save: (uri) => tell('didSave', uri),
    close: (uri) => tell('didClose', uri),
    ask: (request, uri, rest) =>
      connection.sendRequest(`textDocument/${request}`, { textDocument: { uri }, ...rest }),
    /** Resolves to the server's exit status. */
    stop: async () => {
      const status = new Promise((resolve) => server.once('exit', resolve));
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      return status.finally(() => connection.dispose());
    },
  };
}

module.exports = { connect };
