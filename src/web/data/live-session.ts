import { useLayoutEffect, useState } from 'preact/hooks';
import { UploadSession } from './session';
import { isUnderWay, type SessionState } from './session-state';

const [OWN_WORK_MS, OTHER_IMPORT_MS, IDLE_MS] = [200, 1000, 5000];

/** The session lives outside the components, so that an upload survives a visit to another view. */
export const session = new UploadSession();

/** Returns the session's state, and draws the component again whenever that changes. */
export function useSessionState(): SessionState {
  const [, setState] = useState(session.state);
  useLayoutEffect(() => {
    const redraw = () => setState(session.state);
    session.listeners.add(redraw);
    redraw();
    return () => void session.listeners.delete(redraw);
  }, []);
  return session.state;
}

function pauseBetweenSyncs(state: SessionState): number {
  const isRestoring = state.isRestoring && state.policy?.refusal === null;
  if (state.connectionError) return isUnderWay(state) || isRestoring ? OTHER_IMPORT_MS : IDLE_MS;
  if ((isUnderWay(state) && !state.sending) || isRestoring) return OWN_WORK_MS;
  return state.policy?.importing ? OTHER_IMPORT_MS : IDLE_MS;
}

/** Keeps the session in step with the server while the page is open. Returns the function that stops this. */
export function keepInStep(): () => void {
  const listening = new AbortController();
  let timer: number | undefined;
  let isSyncing = false;
  let syncedAt = -Infinity;
  const sync = async () => {
    // A hidden tab rests, so that an upload that was forgotten in it can expire.
    if (isSyncing || (document.hidden && !isUnderWay(session.state))) return;
    isSyncing = true;
    await session.sync();
    [isSyncing, syncedAt] = [false, performance.now()];
    schedule();
  };
  const schedule = () => {
    clearTimeout(timer);
    const wait = syncedAt + pauseBetweenSyncs(session.state) - performance.now();
    if (!listening.signal.aborted) timer = window.setTimeout(() => void sync(), Math.max(0, wait));
  };
  // If the server cannot be told, the upload expires after its idle time, and nobody is left to read an error.
  const leave = () => session.client.id !== undefined && void session.client.leave().catch(() => undefined);

  for (const type of ['visibilitychange', 'focus', 'online'])
    addEventListener(type, () => void sync(), { signal: listening.signal });
  addEventListener('pagehide', leave, { signal: listening.signal });
  session.listeners.add(schedule);
  schedule();
  return () => {
    listening.abort();
    session.listeners.delete(schedule);
    clearTimeout(timer);
  };
}
