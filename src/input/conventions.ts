import type { DatasetSettings, TableName } from './settings';

const TABLES = ['log', 'follows', 'users', 'actions'] as const;
const KEYS = ['timeZone', 'dateOrder', 'decimalMark', 'listSeparator'] as const;

type Convention = Pick<DatasetSettings, (typeof KEYS)[number]>;

/**
 * Conventions are the settings that decide what a table's text means, such as its time zone. They are stored with the
 * dataset, because rows appended later without them would be misread in silence.
 */
export type Conventions = Partial<Record<TableName, Convention>>;

export const NO_CONVENTION: Convention = Object.fromEntries(KEYS.map((key) => [key, undefined]));

export function conventionsOf(settings: DatasetSettings): Conventions {
  const ofTable = (table: TableName) =>
    KEYS.map((key) => [key, settings.files?.[table]?.[key] ?? settings[key]] as const).filter(
      ([, value]) => value !== undefined,
    );
  return Object.fromEntries(
    TABLES.filter((table) => ofTable(table).length > 0).map((table) => [
      table,
      Object.fromEntries(ofTable(table)),
    ]),
  );
}
