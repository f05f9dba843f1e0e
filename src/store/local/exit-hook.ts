const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const hooks = new Set<() => void>();

/** Runs `hook` when this process ends in any way that it can notice. Returns the way to cancel that. */
export function onProcessEnd(hook: () => void): () => void {
  if (hooks.size === 0) {
    process.on('exit', runHooks);
    // First in line, so as to see the listeners that were added with `once`.
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  hooks.add(hook);
  return () => {
    hooks.delete(hook);
    if (hooks.size === 0) stopListening();
  };
}

function stopListening(): void {
  process.off('exit', runHooks);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function runHooks(): void {
  for (const hook of hooks) hook();
}

/** A signal that nobody else handles ends the process without an 'exit' event. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  runHooks();
  stopListening();
  // Windows cannot raise SIGHUP.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}
