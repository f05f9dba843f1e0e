#!/usr/bin/env node
// First, because what follows may not even load on an older Node.
import './check-node';
import { inspect } from 'node:util';
import { Command } from 'commander';
import { ProxiError } from '../model/errors';
import { VERSION } from '../runtime/package-files';
import { endOnSignals, isEnding, runCleanups, runLastWork } from './lifetime';
import { failOnLostOutput, notify, writeOut } from './terminal';

const COMMANDS: Record<string, () => Promise<Command>> = {
  serve: async () => (await import('./serve.js')).serveCommand,
  explain: async () => (await import('./explain.js')).explainCommand,
  seeds: async () => (await import('./seeds.js')).seedsCommand,
  plan: async () => (await import('./plan.js')).planCommand,
  import: async () => (await import('./import.js')).importCommand,
  export: async () => (await import('./export.js')).exportCommand,
  publish: async () => (await import('./publish.js')).publishCommand,
  generate: async () => (await import('./generate.js')).generateCommand,
  evaluate: async () => (await import('./evaluate.js')).evaluateCommand,
};

async function run(): Promise<void> {
  const program = new Command('proxi').description("Shows where a person's influence lies.").version(VERSION);
  // Each command has libraries of its own, so only help and mistakes wait for all of them to load.
  const [, , name] = process.argv;
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS))
    program.addCommand((await load()).configureOutput({ writeOut }));
  await program.configureOutput({ writeOut }).parseAsync();
}

function report(error: unknown): void {
  // Stopping makes whatever was under way fail, which is no news.
  if (isEnding()) return;
  // A failed system call names its cause and its file; anything else is a bug, and its stack helps.
  const isForUsers = error instanceof ProxiError || (error instanceof Error && 'syscall' in error);
  notify(isForUsers ? `error: ${error.message}` : inspect(error));
  process.exitCode = 1;
}

failOnLostOutput();
endOnSignals();
void run().catch(report).then(runLastWork).catch(report).finally(runCleanups);
