import { useState } from 'preact/hooks';
import { Field, SelectField } from '../ui/fields';
import { withColumns, withTableSettings } from './choices';
import type { FilePreview, Preview, Table } from './types';
import { READING_OPTIONS } from './words';

type Key = keyof typeof READING_OPTIONS;

const LISTS: Partial<Record<Key, [string, string][]>> = {
  quotes: [
    ['doubled', 'Doubled, as in ""'],
    ['backslash', 'With a backslash, as in \\"'],
    ['none', 'None: they are plain text'],
  ],
  decimalMark: [
    ['.', 'Point, as in 1.5'],
    [',', 'Comma, as in 1,5'],
  ],
  dateOrder: [
    ['DMY', 'Day first (DMY)'],
    ['MDY', 'Month first (MDY)'],
    ['YMD', 'Year first (YMD)'],
  ],
};
const HINTS: Partial<Record<Key, string>> = {
  header: 'If it has no header: a, b, c',
  timeZone: 'UTC, or such as Europe/Paris',
  timeFormat: 'Such as seconds or dd.MM.yyyy',
};

interface TextFieldProps {
  label: string;
  hint: string;
  value: string;
  onChange: (text: string) => void;
}

/**
 * This field reports its text only when the user finishes editing, because every
 * change makes the server read the files again.
 */
export function TextField({ label, hint, value, onChange }: TextFieldProps) {
  const [draft, setDraft] = useState<string>();
  const finish = (text: string) => {
    setDraft(undefined);
    onChange(text);
  };
  return (
    <Field label={label}>
      {(id) => (
        <input
          id={id}
          class="input"
          placeholder={hint}
          value={draft ?? value}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => finish(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

interface ReadingOptionsProps {
  preview: Preview;
  file: FilePreview;
  table: Table;
  onChange: (preview: Preview) => void;
}

export function ReadingOptions({ preview, file, table, onChange }: ReadingOptionsProps) {
  const { settings } = preview;
  const valueOf = (key: Key) =>
    [(settings.files[table]?.[key] ?? settings[key] ?? []) as string | string[]].flat().join(', ');
  const change = (key: Key, text: string) => {
    const value = key === 'header' ? text.split(',').map((name) => name.trim()) : text;
    onChange(withTableSettings(preview, table, { [key]: text === '' ? undefined : value }));
  };
  const time = file.roles.find(({ name }) => name === 'time' || name === 'since');
  return (
    <details>
      <summary>Reading options</summary>
      <div class="file-choices">
        {(Object.entries(READING_OPTIONS) as [Key, string][]).map(([key, label]) => {
          const shared = { label, value: valueOf(key), onChange: (text: string) => change(key, text) };
          return LISTS[key] ? (
            <SelectField key={key} {...shared} options={[['', 'Automatic'], ...LISTS[key]]} />
          ) : (
            <TextField key={key} {...shared} hint={HINTS[key] ?? 'Automatic'} />
          );
        })}
        {time && [1, 2].includes(time.columns.length) && (
          <SelectField
            label="Time of day"
            value={time.columns.at(1) ?? -1}
            options={[
              [-1, 'In the same column'],
              ...file.columns
                .map(({ label }, at): [number, string] => [at, label])
                .filter(([at]) => at !== time.columns[0]),
            ]}
            onChange={(at) =>
              onChange(
                withColumns(
                  preview,
                  file,
                  time.name,
                  [time.columns[0], at].filter((one) => one >= 0),
                ),
              )
            }
          />
        )}
      </div>
    </details>
  );
}
