import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { parse } from 'yaml';
import { publishedTable } from '../../src/publish/tables';

const files = Object.entries(unzipSync(readFileSync(join(__dirname, '../../docs/superset-dashboard.zip'))));
const filesIn = (folder) =>
  files.filter(([path]) => path.includes(`/${folder}/`)).map(([, bytes]) => parse(strFromU8(bytes)));
const datasets = filesIn('datasets');

test.each(datasets)('the query of $table_name names only published columns', ({ sql }) => {
  const named = [...sql.matchAll(/proxi\.(\w+) AS (\w+)/g)].flatMap(([, table, alias]) =>
    [...sql.matchAll(new RegExp(`\\b${alias}\\.(\\w+)`, 'g'))].map(([, column]) => ({ table, column })),
  );
  expect(named).not.toEqual([]);
  expect(named.filter(({ table, column }) => !(column in publishedTable(table).columns))).toEqual([]);
});

test.each(filesIn('charts'))('"$slice_name" shows columns of its query, and adds none up', (chart) => {
  const { sql, metrics } = datasets.find(({ uuid }) => uuid === chart.dataset_uuid);
  const figures = [
    ...chart.params.metrics.map((name) => metrics.find((metric) => metric.metric_name === name).expression),
    chart.params.timeseries_limit_metric.sqlExpression,
  ];
  for (const figure of figures) expect(figure).toMatch(/^(MIN|MAX)\(\w+\)$/);
  for (const column of [...chart.params.groupby, ...figures.map((figure) => figure.slice(4, -1))])
    expect(sql).toMatch(new RegExp(`(\\.|AS )${column}(,|\\nFROM)`));
});
