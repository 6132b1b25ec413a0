import {
  ErrorCodes,
  Message,
  ResponseError,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  type MessageStrategy,
} from 'vscode-languageserver';

/** A strategy cannot answer a request itself, so it sends the refused ones to this method. */
const REFUSED = '$/chainlint/refused';

/** Lets messages through only between `initialize` and `shutdown`; the library does not see to it. */
export class Lifecycle implements MessageStrategy {
  private phase: 'waiting' | 'running' | 'shut down' = 'waiting';

  get isRunning(): boolean {
    return this.phase === 'running';
  }

  listen(connection: Connection, initialize: (params: InitializeParams) => InitializeResult): void {
    connection.onInitialize((params) => {
      const result = initialize(params);
      this.phase = 'running';
      return result;
    });
    connection.onShutdown(() => {
      this.phase = 'shut down';
    });
    connection.onRequest(REFUSED, () =>
      this.phase === 'waiting'
        ? new ResponseError(ErrorCodes.ServerNotInitialized, 'the server is not yet initialized')
        : new ResponseError(ErrorCodes.InvalidRequest, `the server is already ${this.phase}`),
    );
  }

  readonly handleMessage: MessageStrategy['handleMessage'] = (message, next) => {
    if (Message.isRequest(message)) {
      const isInTurn = message.method === 'initialize' ? this.phase === 'waiting' : this.isRunning;
      const refused = { ...message, method: REFUSED, params: undefined };
      return next(isInTurn ? message : refused);
    }
    const isDropped =
      Message.isNotification(message) && !this.isRunning && message.method !== 'exit';
    return isDropped ? undefined : next(message);
  };
}
