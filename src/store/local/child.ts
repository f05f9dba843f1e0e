import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';

export interface ChildCommand {
  program: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The child writes its output to this file, because a pipe would break when this process is killed. */
  log: string;
}

/**
 * Starts a command in its own process group, where Ctrl-C does not reach it. A shell delays the command until `record`
 * has saved its pid, and quits if this process dies first, so that no unrecorded orphan can run.
 */
export function startChild({ program, args, cwd, env, log }: ChildCommand, record?: (pid: number) => void) {
  mkdirSync(dirname(log), { recursive: true });
  const output = openSync(log, 'w');
  const [launcher, ...launcherArgs] = launcherOf(program);
  const child = spawn(launcher, [...launcherArgs, ...args], {
    cwd,
    env,
    detached: !program.endsWith('.cmd'),
    windowsHide: true,
    stdio: ['pipe', output, output],
  });
  closeSync(output);
  // Writing fails if the child has already ended, and the child's exit code reports that failure.
  child.stdin?.on('error', () => undefined);
  try {
    if (child.pid) record?.(child.pid);
    child.stdin?.write('\n');
  } finally {
    child.stdin?.end();
  }
  return child;
}

function launcherOf(program: string): string[] {
  if (process.platform !== 'win32') return ['/bin/sh', '-c', 'read -r go && exec "$@"', 'sh', program];
  return program.endsWith('.cmd') ? ['cmd.exe', '/d', '/c', program] : [program];
}

/** Waits for the child to end, and tells whether it succeeded. An abort kills the child. */
export async function succeeds(child: ChildProcess, signal?: AbortSignal): Promise<boolean> {
  const kill = () => child.kill('SIGKILL');
  if (signal?.aborted) kill();
  signal?.addEventListener('abort', kill);
  await once(child, 'exit').finally(() => signal?.removeEventListener('abort', kill));
  signal?.throwIfAborted();
  return child.exitCode === 0;
}
