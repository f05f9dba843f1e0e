import { join } from 'node:path';
import { DuckDb } from '../src/input/queries/duckdb';
import { sqlString } from '../src/input/queries/sql-text';
import { TIME_UNITS } from '../src/model/durations';
import { inTurn, type Measurement, median, milliseconds, repeat } from './measure';
import { timeScopedRanking, topIds, unseenScope } from './requests';
import { Served } from './served';

const WEEK = TIME_UNITS.week;

/** These are the sums of the chance test and of credit for everyone, in a log with no `via`, `since` or repeats. */
const CREDIT_IN_SQL = `
  WITH near AS (
    SELECT "user", action, time,
      count(*) OVER (own RANGE BETWEEN ${WEEK} PRECEDING AND 1 PRECEDING) AS earlier,
      count(*) OVER (own RANGE BETWEEN 1 FOLLOWING AND ${WEEK} FOLLOWING) AS later
    FROM log WINDOW own AS (PARTITION BY action ORDER BY time)
  ), links AS (
    SELECT followee, follower, post.action, came.time > post.time AS is_after, came.value
    FROM log came JOIN follows ON follower = came."user"
    JOIN log post ON post."user" = followee AND post.action = came.action
    WHERE came.time <> post.time AND abs(came.time - post.time) <= ${WEEK}
  ), strata AS (
    SELECT followee, action, x, b, later - x AS y, earlier - b AS z, (earlier + later)::double AS n, sales
    FROM (
      SELECT followee, action, count(*) FILTER (is_after) AS x, count(*) FILTER (NOT is_after) AS b,
        sum(value) FILTER (is_after) AS sales
      FROM links GROUP BY ALL
    ) JOIN near USING (action) WHERE near."user" = followee
  ), habits AS (
    SELECT followee, sum(lead * lead) AS squares FROM (
      SELECT followee, follower, sum(if(is_after, z, -y) / n) AS lead
      FROM links JOIN strata USING (followee, action) GROUP BY ALL
    ) GROUP BY ALL
  )
  SELECT followee, (1 - sum(b * y / n) / sum(x * z / n)) * sum(sales) AS credit, sum(x),
    sum((x + b) * (y + z) * (x + y) * (b + z) / (n * n * greatest(n - 1, 1))),
    sum(((b + y + 1) * x * z + (x + z + 1) * b * y) / (n * n)),
    any_value(squares) / sum((x * z * z + b * y * y) / (n * n))
  FROM strata JOIN habits USING (followee) GROUP BY followee`;

const ESTIMATE = '{ estimate low high }';
const CREDIT = `credit { count ${ESTIMATE} value ${ESTIMATE} }`;

const rankingBy = (order: string, fields: string) =>
  `query ($scope: Scope) { influencers(scope: $scope, orderBy: ${order}) { nodes { id ${fields} } } }`;

/** Times the SQL once, and fails unless it gives the top influencer the credit that Proxi does. */
async function timeSql(served: Served, folder: string): Promise<number> {
  const { influencers } = await served.ask<{
    influencers: { nodes: { id: string; credit: { value: { estimate: number } } }[] };
  }>(rankingBy('CREDITED_VALUE', CREDIT));
  const [{ id, credit }] = influencers.nodes;
  const duckDb = await DuckDb.open();
  try {
    // Ids become numbers, as they are inside Proxi.
    const table = (name: string) => sqlString(join(folder, `${name}.csv`));
    await duckDb.run(
      `CREATE TABLE log AS SELECT "user"[2:]::int AS "user", action[2:]::int AS action, time, value FROM ${table('log')}`,
    );
    await duckDb.run(
      `CREATE TABLE follows AS SELECT follower[2:]::int AS follower, followee[2:]::int AS followee FROM ${table('follows')}`,
    );
    const time = await milliseconds(() => duckDb.run(`CREATE TABLE sums AS ${CREDIT_IN_SQL}`));
    const [[found]] = await duckDb.run(`SELECT credit FROM sums WHERE followee = ${Number(id.slice(1))}`);
    if (!(Math.abs(Number(found) / credit.value.estimate - 1) < 1e-6))
      throw new Error('The SQL and the API disagree.');
    return time;
  } finally {
    duckDb.close();
  }
}

/** Gives a fee to each of the 10,000 users with the most followups, according to their followup count. */
async function feesOfTop(served: Served) {
  const feed = await (await fetch(`${served.url}/csv/influencers.csv?top=10000`)).text();
  const rows = feed.trim().split('\r\n').slice(1);
  return rows.map((row, rank) => ({ id: row.split(',')[0], cost: Math.ceil(200 / Math.sqrt(1 + rank)) }));
}

async function timeReadout(served: Served): Promise<number> {
  const [seed] = await topIds(served, 1);
  const { influencer } = await served.ask<{
    influencer: { actions: { nodes: { action: { id: string } }[] } };
  }>(
    `{ influencer(id: "${seed}", scope: { until: "2024-06-01" }) { actions(first: 5) { nodes { action { id } } } } }`,
  );
  const actions = influencer.actions.nodes.map(({ action }) => action.id);
  const query = (action: string) =>
    `{ readout(action: "${action}", seeds: ["${seed}"]) { extraValue ${ESTIMATE} } }`;
  return median(await repeat(actions.length, (run) => served.ask(query(actions[run]))));
}

/** Measures credit, forecasts, a plan and a readout on the generated movies with values. */
export async function compareWorth(folder: string): Promise<Measurement[]> {
  const served = await Served.start([folder, '--store=memory']);
  try {
    const cold = (order: string, fields: string) => () =>
      milliseconds(() => served.ask(rankingBy(order, fields), { scope: unseenScope() }));
    const timings = [
      cold('SURPLUS', 'chanceTest { surplus qValue verdict }'),
      cold('CREDITED_VALUE', CREDIT),
      cold('FORECAST', `forecast { directCount ${ESTIMATE} ${CREDIT} }`),
    ];
    // The first round warms the code up, and makes the tests with no scope, which every later scope shares.
    for (const timing of timings) await timing();
    const [test, credit, forecast] = await inTurn(timings);
    const ranking = { beside: 'one scoped ranking', peer: await timeScopedRanking(served) };
    const costs = await feesOfTop(served);
    const plan = `query ($budget: Float, $costs: [Cost!]) { plan(budget: $budget, costs: $costs, spendAll: true) { picks { adds } } }`;
    const planning = await repeat(5, (run) => served.ask(plan, { budget: 1000 + run, costs }));
    const what = "everyone's credit, with its ranking";
    return [
      { what, ours: credit, beside: "everyone's chance test", peer: test, atMost: 1.5 },
      {
        what,
        ours: credit,
        beside: 'the same sums in DuckDB',
        peer: await timeSql(served, folder),
        atMost: 1 / 8,
      },
      {
        what: "everyone's forecast, with its ranking",
        ours: forecast,
        beside: "everyone's credit",
        peer: credit,
        atMost: 2,
      },
      { what: 'a plan among 10,000 priced candidates', ours: median(planning), ...ranking, atMost: 2 },
      { what: 'a readout', ours: await timeReadout(served), ...ranking, atMost: 1 },
    ];
  } finally {
    await served.stop();
  }
}
