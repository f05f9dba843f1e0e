import { useState } from 'preact/hooks';
import { Field } from '../ui/fields';
import type { Settings } from './types';

/** Lets the user edit dataset.json as text, for settings that have no control, such as an attribute's ranges. */
export function AllSettings({
  settings,
  onChange,
}: {
  settings: Settings;
  onChange: (settings: Settings) => void;
}) {
  const [draft, setDraft] = useState<string>();
  const [errorText, setErrorText] = useState('');
  const text = draft ?? JSON.stringify(settings, null, 2);
  const apply = () => {
    let given: Partial<Settings> | null;
    try {
      given = JSON.parse(text) as typeof given;
    } catch (error) {
      return setErrorText(`That is not valid JSON: ${(error as Error).message}.`);
    }
    setErrorText('');
    setDraft(undefined);
    onChange({ ...given, files: given?.files ?? {} });
  };
  return (
    <details class="all-settings">
      <summary>All settings</summary>
      <Field label="Your choices, as a dataset.json that you can keep with the files">
        {(id) => (
          <textarea
            id={id}
            class="input"
            spellcheck={false}
            value={text}
            onInput={(event) => setDraft(event.currentTarget.value)}
          />
        )}
      </Field>
      {errorText && <p role="alert">{errorText}</p>}
      <button class="button small" onClick={apply}>
        Apply the settings
      </button>
    </details>
  );
}
