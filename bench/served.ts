import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { packageFile } from '../src/runtime/package-files';

export const CLI = packageFile('dist', 'cli', 'main.js');

export interface Answer<Data> {
  status: number;
  data: Data;
  errors?: { message: string; extensions: { code: string } }[];
}

/** This class runs a `proxi serve` process on a free port. */
export class Served {
  // Requests use node:http, because the overhead of fetch would hide the server's own time.
  private readonly agent = new Agent({ keepAlive: true });

  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  static start(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Served> {
    return Served.startScript([CLI, 'serve', '--port=0', ...args], env);
  }

  /** Starts any Node program that prints the address of its GraphQL route when it is ready. */
  static startScript(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Served> {
    const child = spawn(process.execPath, args, {
      stdio: ['ignore', 'pipe', 'inherit'],
      env: { ...process.env, PROXI_LOG_LEVEL: 'warn', ...env },
    });
    return new Promise((resolve, reject) => {
      let output = '';
      child.stdout.on('data', (chunk) => {
        const url = /(http:\S+)\/graphql/.exec((output += String(chunk)))?.[1];
        if (url) resolve(new Served(child, url));
      });
      child.once('exit', (code) => reject(new Error(`The server ended with code ${code}.`)));
    });
  }

  get pid(): number {
    return this.child.pid ?? 0;
  }

  post<Data>(query: string, variables?: object, signal?: AbortSignal): Promise<Answer<Data>> {
    const options = {
      method: 'POST',
      agent: this.agent,
      headers: { 'content-type': 'application/json' },
      signal,
    };
    return new Promise((resolve, reject) => {
      request(`${this.url}/graphql`, options, (response) => {
        text(response).then(
          (body) => resolve({ ...(JSON.parse(body) as Answer<Data>), status: response.statusCode ?? 0 }),
          reject,
        );
      })
        .on('error', reject)
        .end(JSON.stringify({ query, variables }));
    });
  }

  async ask<Data>(query: string, variables?: object): Promise<Data> {
    const { data, errors } = await this.post<Data>(query, variables);
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  async stop(): Promise<void> {
    this.agent.destroy();
    if (this.child.kill()) await once(this.child, 'exit');
  }
}

/** Returns a process's resident memory in MB, now (VmRSS) or at its peak (VmHWM). It works only on Linux. */
export function residentMb(pid: number, which: 'VmRSS' | 'VmHWM'): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return (Number(new RegExp(`${which}:\\s*(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
}
