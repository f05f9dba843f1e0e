import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/**
 * Returns a process's start time as letters and digits, or null if the process has ended. The system reuses pids, so
 * only a pid with its start time identifies a process.
 */
export function startOf(pid: number): string | null {
  if (!exists(pid)) return null;
  const start = process.platform === 'linux' ? startByProc(pid) : startByCommand(pid);
  return start?.replace(/\W/g, '') || null;
}

export function sendSignal(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (exists(pid)) throw error;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function startByProc(pid: number): string | null {
  let stat;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
  } catch {
    return null;
  }
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, threads, ticksSinceBoot] = [fields[0], fields[17], fields[19]];
  // A zombie process counts as ended only once its other threads are gone, because a killed JVM's last threads still
  // hold Neo4j's port and file lock.
  if ('ZX'.includes(state) && Number(threads) <= 1) return null;
  return readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 8) + ticksSinceBoot;
}

function startByCommand(pid: number): string | null {
  if (process.platform === 'win32') {
    return outputOf('powershell', [
      '-NoProfile',
      '-Command',
      `(Get-Process -Id ${pid}).StartTime.ToFileTime()`,
    ]);
  }
  const [state, ...start] = outputOf('/bin/ps', ['-o', 'stat=', '-o', 'lstart=', '-p', `${pid}`]).split(
    /\s+/,
  );
  return state.startsWith('Z') ? null : start.join('');
}

function outputOf(command: string, args: string[]): string {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const { error, signal, stdout } = spawnSync(command, args, { env, encoding: 'utf8', windowsHide: true });
  if (error) throw error;
  // If Ctrl-C killed the command, it is run again, because its empty output would be read as "no such process".
  return signal === 'SIGINT' ? outputOf(command, args) : stdout.trim();
}
