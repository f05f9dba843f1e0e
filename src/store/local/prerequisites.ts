import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { ProxiError } from '../../model/errors';

export const NEO4J_VERSION = '5.26.30';
const SUPPORTED_JAVAS = [17, 21];
const onWindows = process.platform === 'win32';

/** Returns a sentence that says what to install for the local Neo4j, or null if nothing is missing. */
export function missingPrerequisite(): string | null {
  try {
    checkPrerequisites();
    return null;
  } catch (error) {
    if (error instanceof ProxiError) return error.message;
    throw error;
  }
}

export function checkPrerequisites(): void {
  findJava();
  if (!existsSync(jarFolder())) findMaven();
}

/** Returns the folder of Neo4j's jars, which exists only once the download is complete. */
export function jarFolder(): string {
  return resolve(process.env.PROXI_CACHE || join(userCache(), 'proxi'), `neo4j-${NEO4J_VERSION}`);
}

function userCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (onWindows && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/**
 * Finds a Java that Neo4j supports, first in JAVA_HOME and then on the PATH. A newer Java is the last resort, because
 * Neo4j does run on Java 25 although it does not support it.
 */
export function findJava(): string {
  const { JAVA_HOME } = process.env;
  const name = onWindows ? 'java.exe' : 'java';
  let cause = 'none was found';
  let unsupported: string | undefined;
  for (const java of [JAVA_HOME && resolve(JAVA_HOME, 'bin', name), findOnPath(name)]) {
    if (!java) continue;
    const version = versionOf(java);
    if (SUPPORTED_JAVAS.includes(version)) return java;
    if (version > SUPPORTED_JAVAS[0]) unsupported ??= java;
    else if (version > 0) cause = `${java} is Java ${version}`;
  }
  if (unsupported) return unsupported;
  throw new ProxiError(
    'SETUP',
    `The local Neo4j needs Java ${SUPPORTED_JAVAS.join(' or ')}, but ${cause}: install Java 21, or point JAVA_HOME at it.`,
  );
}

export function findMaven(): string {
  const maven = findOnPath(onWindows ? 'mvn.cmd' : 'mvn');
  if (maven) return maven;
  throw new ProxiError(
    'SETUP',
    'Proxi downloads Neo4j with Maven, but mvn is not on the PATH: install Maven, or set NEO4J_URI to use your own Neo4j.',
  );
}

function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find((path) => existsSync(path));
}

const described = new Map<string, string>();

/** Returns the output of `java -version`, or '' if that fails. The answer is cached, because asking starts a JVM. */
function describeJava(java: string): string {
  const key = `${java} ${statSync(java, { throwIfNoEntry: false })?.ctimeMs}`;
  if (!described.has(key)) {
    const { status, stderr } = spawnSync(java, ['-version'], { encoding: 'utf8', windowsHide: true });
    if (status === 0) described.set(key, stderr);
  }
  return described.get(key) ?? '';
}

/** Returns Java's major version, or 0 if it does not run. Java 8 calls itself 1.8. */
const versionOf = (java: string) => Number(/ version "(?:1\.)?(\d+)/.exec(describeJava(java))?.[1] ?? 0);
