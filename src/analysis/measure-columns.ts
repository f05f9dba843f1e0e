import type { Forecast } from '../campaign/forecast';
import { type Estimate, ESTIMATE_FIGURES } from '../model/estimates';
import { formatTime } from '../model/iso-time';
import type { Caution } from '../statistics/cautions';
import type { Credit } from '../statistics/credit';
import type { Batch } from './measure-steps';
import { measureNamed, type MeasureName } from './measures';

// The feeds and the published tables are flat, so a measure that has parts becomes several columns there.

export type Cell = number | string | null;

export interface Column<Value = never> {
  name: string;
  type: 'integer' | 'double' | 'time' | 'text';
  nullable?: true;
  description: string;
  cellOf: (value: Value) => Cell;
}

/** An estimate becomes three columns, such as `weight`, `weightLow` and `weightHigh`. */
export function estimateColumns<Value>(
  { name, description, nullable }: Pick<Column, 'name' | 'description' | 'nullable'>,
  estimateIn: (value: Value) => Estimate | null,
): Column<Value>[] {
  const texts = {
    estimate: { name, description },
    low: { name: `${name}Low`, description: `The low end of the 90% range of \`${name}\`.` },
    high: { name: `${name}High`, description: `The high end of the 90% range of \`${name}\`.` },
  };
  return ESTIMATE_FIGURES.map((figure) => ({
    ...texts[figure],
    type: 'double',
    nullable,
    cellOf: (value) => estimateIn(value)?.[figure] ?? null,
  }));
}

export const creditColumns = (name: string, description: string, warning = ''): Column<Credit>[] => [
  ...estimateColumns({ name: `${name}Count`, description }, ({ count }: Credit) => count),
  ...estimateColumns(
    {
      name: `${name}Value`,
      description: ['The same in value, or null without values.', warning].join(' ').trim(),
      nullable: true,
    },
    ({ value }: Credit) => value,
  ),
];

const forecastColumns = (name: string, description: string, warning = ''): Column<Forecast>[] => [
  ...estimateColumns({ name: `${name}DirectCount`, description }, ({ directCount }: Forecast) => directCount),
  ...creditColumns(
    `${name}Credit`,
    `The direct followups that would not come otherwise. ${warning}`,
    warning,
  ).map((column) => ({
    ...column,
    cellOf: ({ credit }: Forecast) => column.cellOf(credit),
  })),
];

export const WEIGHT_COLUMNS = estimateColumns(
  { name: 'weight', description: 'How much of this followup is credited to the influencer, from 0 to 1.' },
  (weight: Estimate) => weight,
);

export function cellsIn<Value>(
  columns: Pick<Column<Value>, 'name' | 'cellOf'>[],
  value: Value,
): Record<string, Cell> {
  const cells: Record<string, Cell> = {};
  for (const { name, cellOf } of columns) cells[name] = cellOf(value);
  return cells;
}

export function columnsOf(name: MeasureName): Column[] {
  const { type, nullable, description, warning } = measureNamed(name);
  const common = { name, nullable, description: warning ? `${description} ${warning}` : description };
  if (type === 'credit') return creditColumns(name, common.description, warning);
  if (type === 'forecast') return forecastColumns(name, common.description, warning);
  if (type === 'cautions')
    return [{ ...common, type: 'text', cellOf: (cautions: Caution[]) => cautions.join('|') }];
  return [{ ...common, type: type === 'verdict' ? 'text' : type, cellOf: (value: Cell) => value }];
}

/** Computes some measures for a batch of sets, and returns the cells of each of their columns by its name. */
export async function cellsByColumn(
  sets: Batch,
  names: readonly MeasureName[],
  { timesAsText = false } = {},
) {
  const computed =
    sets.length === 0 ? [] : await Promise.all(names.map((name) => measureNamed(name).compute(sets)));
  const columns = computed.flatMap((values, at) =>
    columnsOf(names[at]).map(({ name, type, cellOf }): [string, Cell[]] => {
      const cells = (values as never[]).map(cellOf);
      const isFormatted = timesAsText && type === 'time';
      return [name, isFormatted ? cells.map((time) => (time === null ? null : formatTime(+time))) : cells];
    }),
  );
  return new Map(columns);
}
