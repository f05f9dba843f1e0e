#!/usr/bin/env node
// The Node version is checked first, because the other imports may fail to load on an older Node.
import './check-node';
import { inspect } from 'node:util';
import { Command } from 'commander';
import { ProxiError } from '../model/errors';
import { VERSION } from '../runtime/package-files';
import { endOnSignals, isEnding, runCleanups, runDeferredWork } from './lifetime';
import { failOnLostOutput, notify, writeOut } from './terminal';

const COMMANDS: Record<string, () => Promise<Command>> = {
  serve: async () => (await import('./serve.js')).serveCommand,
  explain: async () => (await import('./explain.js')).explainCommand,
  seeds: async () => (await import('./seeds.js')).seedsCommand,
  plan: async () => (await import('./plan.js')).planCommand,
  readout: async () => (await import('./readout.js')).readoutCommand,
  import: async () => (await import('./import.js')).importCommand,
  export: async () => (await import('./export.js')).exportCommand,
  publish: async () => (await import('./publish.js')).publishCommand,
  generate: async () => (await import('./generate.js')).generateCommand,
  evaluate: async () => (await import('./evaluate.js')).evaluateCommand,
};

async function run(): Promise<void> {
  const program = new Command('proxi').description("Shows where a person's influence lies.").version(VERSION);
  // Only the named command is loaded, because each has slow imports. Help and an unknown name need all the
  // commands.
  const [, , name] = process.argv;
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS))
    program.addCommand((await load()).configureOutput({ writeOut }));
  await program.configureOutput({ writeOut }).parseAsync();
}

function report(error: unknown): void {
  // A shutdown makes running work fail, and those errors are not worth reporting.
  if (isEnding()) return;
  // A ProxiError or a failed system call explains itself. Any other error is a bug, so its stack is printed.
  const isForUsers = error instanceof ProxiError || (error instanceof Error && 'syscall' in error);
  notify(isForUsers ? `error: ${error.message}` : inspect(error));
  process.exitCode = 1;
}

failOnLostOutput();
endOnSignals();
void run().catch(report).then(runDeferredWork).catch(report).finally(runCleanups);
