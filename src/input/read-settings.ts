import { basename } from 'node:path';
import { TextFile } from './formats/lines';
import { badFile, FileFault, toProblem } from './problems';
import { type DatasetSettings, settingsSchema } from './settings';

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / in JSON at position (\d+).*/s.exec(message);
    const line = position ? text.slice(0, Number(position[1])).split('\n').length : undefined;
    const cause = message
      .slice(0, position?.index)
      .replace(/ is not valid JSON$/, '')
      .replace(/\s+/g, ' ');
    throw new FileFault(`It is not valid JSON: ${cause}.`, { line });
  }
}

export async function readSettingsJson(path: string): Promise<unknown> {
  try {
    const lines = await new TextFile({ path, settings: {}, warn: () => {} }).head(Infinity);
    return parseJson(lines.join('\n'));
  } catch (error) {
    throw badFile([toProblem(basename(path), error)]);
  }
}

export async function readDatasetSettings(path: string): Promise<DatasetSettings> {
  return parseSettings(await readSettingsJson(path), basename(path));
}

/** Validates the content of a dataset.json. Error messages refer to the settings by the name in `file`. */
export function parseSettings(given: unknown, file: string): DatasetSettings {
  const result = settingsSchema.safeParse(given);
  if (result.success) return result.data;
  throw badFile(
    result.error.issues.map(({ path: keys, message }) => ({
      file: keys.length > 0 ? `${file}, "${keys.join('.')}"` : file,
      cause: /[.?]$/.test(message) ? message : `${message}.`,
    })),
  );
}
