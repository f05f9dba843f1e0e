// `npm start` runs this script once the dependencies are installed. It builds Proxi if need be, and serves.
const { resolve } = require('node:path');
const { build, isBuilt } = require('./build.cjs');

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const USUAL_BUILD_MS = 8_000;

/** The progress bar and the download of Neo4j are needed before Proxi is built, so esbuild bundles them from source. */
function loadFromSource() {
  const outfile = resolve('node_modules/.cache/proxi/before-build.cjs');
  const modules = [
    'cli/progress-display',
    'cli/terminal',
    'runtime/stages',
    'store/local/jars',
    'store/local/prerequisites',
  ];
  const contents = modules.map((name) => `export * from './src/${name}';`).join('\n');
  require('esbuild').buildSync({
    stdin: { contents, resolveDir: '.' },
    outfile,
    bundle: true,
    platform: 'node',
    packages: 'external',
  });
  return require(outfile);
}

async function buildAndFetch(args) {
  const proxi = loadFromSource();
  const stop = new AbortController();
  const onSignal = () => stop.abort();
  for (const signal of SIGNALS) process.on(signal, onSignal);

  const wantsNeo4j =
    !process.env.NEO4J_URI && !/(^| )(--store[ =]memory|--help|-h)( |$)/.test(args.join(' '));
  // A failed download is not reported here. The server tries again, and reports it only if it needs Neo4j.
  const fetched = Promise.allSettled([
    wantsNeo4j && !proxi.missingPrerequisite() && proxi.fetchJars(stop.signal, proxi.notify, proxi.progress),
  ]);
  try {
    proxi.notify('Building Proxi…');
    await proxi.watchStage(proxi.progress, 'Building Proxi', proxi.byUsualTime(USUAL_BUILD_MS), () =>
      build({ signal: stop.signal }),
    );
  } catch (error) {
    if (!stop.signal.aborted) proxi.notify(`error: ${error.message}`);
    stop.abort();
  }
  await fetched;
  for (const signal of SIGNALS) process.off(signal, onSignal);
  if (stop.signal.aborted) process.exit(1);
}

async function start(args) {
  if (!isBuilt()) await buildAndFetch(args);
  process.argv.splice(2, 0, 'serve');
  require('../dist/cli/main.js');
}

void start(process.argv.slice(2));
