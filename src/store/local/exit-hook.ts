import { spawn } from 'node:child_process';
import { packageFile } from '../../runtime/package-files';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const hooks = new Set<() => void>();

/** Runs `hook` when this process exits or is ended by a signal. Returns a function that cancels the hook. */
export function onProcessEnd(hook: () => void): () => void {
  if (hooks.size === 0) {
    process.on('exit', runHooks);
    // `onSignal` checks whether the signal has other listeners, so it must run first: a listener added with `once` is
    // removed as it runs, and would be missed.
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

/** Runs the hooks for a signal that has no other listener, because Node then ends without an 'exit' event. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  runHooks();
  stopListening();
  // The signal is sent again to end the process. Windows cannot send SIGHUP, so SIGTERM is used there.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}

/**
 * Starts a watchdog process that waits for this process to end, even by kill -9, and then stops the home's Neo4j if
 * nobody else uses it. The library uses a watchdog so as to add no listeners to its host. Returns a function that ends
 * the watchdog.
 */
export function startWatchdog(home: string): () => void {
  const script = packageFile('dist', 'store', 'local', 'watchdog.js');
  const watchdog = spawn(process.execPath, [script, home, String(process.pid)], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    // The watchdog must not inherit the host's preloaded agents or debugger.
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  // If the watchdog fails to start, Neo4j may outlive this process, and the next user of the home takes it over.
  watchdog.on('error', () => undefined).unref();
  return () => void watchdog.kill('SIGKILL');
}
