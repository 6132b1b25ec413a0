const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Runs `step` on each item. A signal ends the process between two steps, and never within one.
 * Steps must be short, and only the main thread gets signals.
 */
export async function mapUninterrupted<Item, Result>(
  items: readonly Item[],
  step: (item: Item) => Result,
): Promise<Result[]> {
  const release = (): void => ENDING_SIGNALS.forEach((signal) => process.off(signal, end));
  // Dying of the signal itself is what tells a calling shell to stop as well.
  const end = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, end);
  try {
    const results: Result[] = [];
    for (const item of items) {
      results.push(step(item));
      await deliverSignals();
    }
    return results;
  } finally {
    release();
  }
}

/** The first turn of the event loop may be past the point where it looks for signals. */
function deliverSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}
