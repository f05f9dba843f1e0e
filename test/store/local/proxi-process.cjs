// A stand-in for a Proxi command: it joins the home it is given, then does as each message says.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { LocalNeo4j } = require('../../../dist/store/local/local-neo4j');

async function main(home) {
  const neo4j = await LocalNeo4j.join(home);
  const orders = {
    start: () => neo4j.start(),
    leave: () => neo4j.leave(),
    leaveOnCtrlC: () => void process.once('SIGINT', () => neo4j.leave().then(() => process.exit(130))),
    bulkLoad: () =>
      neo4j.bulkLoad(async (folder) => {
        writeFileSync(join(folder, 'users.csv'), 'name:ID\nfrom the child\n');
        return { args: ['--nodes=User=users.csv'] };
      }),
    exit: () => process.exit(3),
    throw: () => process.nextTick(() => JSON.parse('an uncaught error')),
  };
  process.on('message', async (order) => {
    const result = await Promise.resolve(orders[order]()).catch((error) => error.message);
    process.send({ order, result });
  });
  process.send({ order: 'join' });
}

main(process.argv[2]);
