import { once } from 'node:events';
import { probeBolt } from '../../src/store/local/bolt-probe';
import { startChild } from '../../src/store/local/child';
import { markCreated, prepareData, readPassword, USERNAME } from '../../src/store/local/data-folder';
import { readIfThere } from '../../src/store/local/files';
import { pathsIn } from '../../src/store/local/home';
import { fetchJars } from '../../src/store/local/jars';
import { choosePort } from '../../src/store/local/port';
import { serverCommand } from '../../src/store/local/server';
import { neo4jServerSettings } from '../../src/store/local/settings';
import { until } from './client';
import { scratchFolder } from './folders';

/** A Neo4j that the test runs as an operator would: with settings of its own, and always on one port. */
export async function ownNeo4j() {
  await fetchJars();
  const paths = pathsIn(scratchFolder());
  const port = await choosePort(undefined);
  prepareData(paths);
  const address = { uri: `bolt://127.0.0.1:${port}`, username: USERNAME, password: readPassword(paths) };
  let child;
  return {
    address,
    data: paths.data,
    async start(settings = {}) {
      child = startChild(serverCommand(paths.root, { ...neo4jServerSettings(port), ...settings }));
      await until(async () => {
        if (child.exitCode !== null) throw new Error(readIfThere(paths.log));
        return (await probeBolt(address)) === 'ready';
      });
      markCreated(paths);
    },
    async kill() {
      if (child?.kill('SIGKILL')) await once(child, 'exit');
    },
  };
}
