/** Aborts on the first SIGINT, SIGTERM or SIGHUP, so that a command can finish cleanly. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // `on`, not `once`: npm passes a Ctrl-C on, so it arrives twice.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => controller.abort());
  return controller.signal;
}

export function stopped(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  );
}
