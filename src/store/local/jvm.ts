import { join } from 'node:path';
import type { ChildCommand } from './child';
import { writePrivately } from './files';
import { findJava, jarFolder } from './prerequisites';
import { heapSize } from './settings';

const JVM_OPTIONS = [
  '-XX:+UseParallelGC',
  // A Neo4j that has run out of memory should exit, because the next request then restarts it.
  '-XX:+ExitOnOutOfMemoryError',
  '-Dfile.encoding=UTF-8',
  '-Duser.language=en',
  '--enable-native-access=ALL-UNNAMED',
  ...['java.nio', 'java.io', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
];

/** On Linux, Java reads file names in the locale's encoding, which is ASCII where none is set. */
export function withUtf8Paths(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return process.platform === 'linux' ? { ...env, LC_ALL: 'C.UTF-8' } : env;
}

/** Writes Neo4j's settings into `root`, and returns the command that runs one of its main classes there. */
export function neo4jCommand(root: string, settings: object, optionsMainAndArgs: string[]): ChildCommand {
  const conf = join(root, 'conf');
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
  writePrivately(join(conf, 'neo4j.conf'), lines.join(''));
  return {
    program: findJava(),
    args: [`-Xmx${heapSize()}`, ...JVM_OPTIONS, '-cp', join(jarFolder(), '*'), ...optionsMainAndArgs],
    cwd: root,
    env: withUtf8Paths({ ...process.env, NEO4J_HOME: root, NEO4J_CONF: conf }),
    log: join(root, 'logs', 'console.log'),
  };
}

/** Finds the most telling line in a failed JVM's output, which is the deepest cause or else the first error. */
export function causeIn(output: string): string {
  const lines = output.split(/\r?\n/).filter((line) => /^\S/.test(line) && !line.startsWith('WARNING'));
  const cause =
    lines.findLast((line) => line.startsWith('Caused by')) ??
    lines.find((line) => /\b(error|invalid|unknown option)\b|(exception|error): /i.test(line));
  if (!cause) return 'it ended without giving a reason';
  return cause
    .replace(/^(Caused by: ?|[\w.$]+(Exception|Error): |[\d :.+-]+ERROR +)+/, '')
    .replace(/[.\s]+$/, '');
}
