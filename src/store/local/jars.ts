import { existsSync, mkdtempSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { watchStage } from '../../runtime/stages';
import { startChild, succeeds } from './child';
import { Claims } from './claims';
import { asFolderError, readIfThere, removeFolder } from './files';
import { withUtf8Paths } from './jvm';
import { findJava, findMaven, jarFolder, NEO4J_VERSION } from './prerequisites';

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>proxi</groupId>
  <artifactId>local-neo4j</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${NEO4J_VERSION}</version>
    </dependency>
  </dependencies>
</project>
`;

// Maven fetches about this many files for Neo4j and its own plugins when its cache is empty.
const USUAL_DOWNLOADS = 860;

/** Downloads Neo4j unless it is cached. The jars are moved into place by one rename, so the cache is never partial. */
export async function fetchJars(
  signal = new AbortController().signal,
  notify?: (message: string) => void,
  progress?: Progress,
) {
  const jars = jarFolder();
  if (existsSync(jars)) return;
  const downloads = `${jars}.downloads`;
  const gauge = () =>
    (readIfThere(join(downloads, 'maven.log')).match(/Downloaded from/g)?.length ?? 0) / USUAL_DOWNLOADS;
  const fetchOnce = () =>
    new Claims(downloads).whileLocked(signal, async () => {
      if (existsSync(jars)) return;
      await download(mkdtempSync(join(downloads, 'attempt-')), jars, signal, notify);
      for (const name of readdirSync(downloads)) {
        if (name.startsWith('attempt-')) removeFolder(join(downloads, name));
      }
    });
  try {
    await watchStage(progress, 'Downloading Neo4j', gauge, fetchOnce);
  } catch (error) {
    signal.throwIfAborted();
    // The failure is ignored if the jars exist now, because another container that shares the cache may have downloaded
    // them. The lock does not work across containers.
    if (!existsSync(jars)) throw asFolderError(error, dirname(jars), 'set PROXI_CACHE to another folder');
  }
}

async function download(
  attempt: string,
  jars: string,
  signal: AbortSignal,
  notify?: (message: string) => void,
) {
  const log = join(dirname(attempt), 'maven.log');
  try {
    const { JAVA_HOME } = process.env;
    // Maven refuses to run under a JAVA_HOME that is wrong, even with a good Java on the PATH.
    const env = { ...process.env, JAVA_HOME: JAVA_HOME && findJava().startsWith(JAVA_HOME) ? JAVA_HOME : '' };
    const program = findMaven();
    notify?.(`Downloading Neo4j ${NEO4J_VERSION} (about 125 MB, once) into ${jars}…`);
    writeFileSync(join(attempt, 'pom.xml'), POM);
    const args = ['--batch-mode', '--strict-checksums', '--update-snapshots', 'dependency:copy-dependencies'];
    const maven = startChild({ program, args, cwd: attempt, env: withUtf8Paths(env), log });
    const fetched = join(attempt, 'target', 'dependency');
    if (!(await succeeds(maven, signal)) || !existsSync(join(fetched, `neo4j-${NEO4J_VERSION}.jar`))) {
      throw new ProxiError(
        'SETUP',
        `Maven could not download Neo4j ${NEO4J_VERSION} (see ${log}): check your connection and Maven's proxy settings and try again, or set NEO4J_URI to use your own Neo4j.`,
      );
    }
    renameSync(fetched, jars);
  } finally {
    removeFolder(attempt);
  }
}
