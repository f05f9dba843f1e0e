import type { AttributeColumn, Entities, Side } from '../model/tables';
import { attributeName, cleanValue, detachedCopy } from '../model/values';
import { AttributeSurvey } from './columns/attribute-survey';
import { warningsAboutAttributes } from './columns/attribute-warnings';
import { ColumnBuilder } from './columns/column-builder';
import { detectFormats } from './columns/value-format';
import { quote } from './problems';
import type { TableReader } from './table-reader';
import type { TextNumbering } from './text-numbering';

/** Matches the names of the column in which pandas and R write row numbers, such as `Unnamed: 0` or no name at all. */
const ROW_NUMBERS = /^(|unnamed: \d+(\.\d+)?|\.\.\.\d+|__index_level_\d+__)$/;

/** Returns the table's attributes by name, and lists the columns that are left out in the report. */
function findAttributes(table: TableReader, side: Side): Map<string, AttributeSurvey> {
  const { file, source, report } = table;
  const attributes = new Map<string, AttributeSurvey>();
  report.ignoredColumns = [];
  for (const column of table.otherColumns()) {
    const name = detachedCopy(attributeName(source.header[column]));
    const id = `${side}.${name}`;
    const setting = file.settings.attributes?.[id] ?? {};
    const isRowNumber = ROW_NUMBERS.test(name) && !file.settings.verbatim;
    if (
      setting.kind === 'ignore' ||
      name === 'id' ||
      name === 'name' ||
      isRowNumber ||
      table.isIgnored(column)
    ) {
      report.ignoredColumns.push(table.label(column));
      continue;
    }
    if (attributes.has(name))
      file.warn(`Several columns are called ${quote(name)}. They were read as one attribute.`);
    const attribute =
      attributes.get(name) ?? new AttributeSurvey(id, table.label(column), setting, file, table.sample);
    attribute.columns.push(column);
    attributes.set(name, attribute);
  }
  return attributes;
}

/** Reads the users or the actions. `ids` must still be empty, so that the ids in this table get the lowest keys. */
export async function readEntities(
  table: TableReader,
  side: Side,
  ids: TextNumbering,
): Promise<Omit<Entities, 'ids'>> {
  const { file, report } = table;
  const idColumns = table.columnsOf('id');
  const [nameColumn] = table.columnsOf('name');
  const attributes = findAttributes(table, side);
  const surveys = [...attributes.values()];
  await table.findFloatIds(idColumns, ids);
  await table.survey((row) => {
    // `table.id` throws for a row with no id, so the values of that bad row do not affect the detection of formats.
    table.id(row, idColumns);
    for (const survey of surveys) survey.add(row.cells, row.line);
    return surveys.every(({ isText }) => isText);
  });
  const formats = detectFormats(surveys, file, table.source);

  const names: (string | null)[] = [];
  const builders = surveys.map(() => new ColumnBuilder());
  await table.read((row) => {
    const id = table.id(row, idColumns);
    const written = table.text(row, nameColumn);
    const name = written === undefined ? null : file.settings.verbatim ? written : cleanValue(written);
    const values = surveys.map((survey, index) => survey.valuesIn(row.cells).map(formats[index].normalize));
    const key = ids.keyOf(id);
    if (key < names.length) report.merged++;
    const known = names[key] ?? null;
    names[key] = name !== null && (known === null || name < known) ? detachedCopy(name) : known;
    builders.forEach((builder, index) => {
      for (const value of values[index]) if (value !== null) builder.add(key, value);
    });
  });

  const columns = new Map<string, AttributeColumn>();
  const read = [...attributes].map(([name, survey], index) => {
    const column = builders[index].finish();
    const { isText, note } = formats[index];
    columns.set(name, column);
    report.attributes.push({ name, note: note ?? (survey.hasWrittenLists ? 'lists' : undefined) });
    return { survey, column, isText };
  });
  warningsAboutAttributes(read, names.length, file).forEach(file.warn);
  const last = ids.texts.at(-1) ?? '';
  if (/^(grand )?(totals?|sum):?$/i.test(last))
    file.warn(`The last id is ${quote(last)}. If that row sums the others up, remove it.`);
  return { names, columns };
}
