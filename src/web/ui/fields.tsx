import type { ComponentChildren, InputHTMLAttributes } from 'preact';
import { useId, useState } from 'preact/hooks';

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

export function Field({ label, children }: { label: string; children: (id: string) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label class="field-name" for={id}>
        {label}
      </label>
      {children(id)}
    </div>
  );
}

type DraftProps = FieldProps<string> &
  Pick<InputHTMLAttributes, 'min' | 'max' | 'required'> & { type: 'number' | 'date' };

/** Passes on only valid text, and lets half-typed text stand until the field is left. */
function DraftField({ label, value, onChange, ...rest }: DraftProps) {
  const [draft, setDraft] = useState<string>();
  const edit = (input: HTMLInputElement) => {
    setDraft(input.validity.valid ? undefined : input.value);
    if (input.validity.valid && input.value !== value) onChange(input.value);
  };
  return (
    <Field label={label}>
      {(id) => (
        <input
          {...rest}
          id={id}
          class={(draft ?? value) ? 'input' : 'input blank'}
          value={draft ?? value}
          onInput={(event) => edit(event.currentTarget)}
          onBlur={() => setDraft(undefined)}
        />
      )}
    </Field>
  );
}

export const NumberField = ({
  label,
  value,
  onChange,
  min = 1,
  max,
}: FieldProps<number> & { min?: number; max: number }) => (
  <DraftField
    type="number"
    required
    {...{ label, min, max }}
    value={String(value)}
    onChange={(text) => onChange(+text)}
  />
);

// While a year is being typed, the field holds the years 2, 20 and 202. The least date keeps those out.
export const DateField = ({ label, value, onChange }: FieldProps<string | undefined>) => (
  <DraftField
    type="date"
    label={label}
    min="1000-01-01"
    max="9999-12-31"
    value={value?.slice(0, 10) ?? ''}
    onChange={(text) => onChange(text || undefined)}
  />
);

export function SelectField<Value>({
  label,
  value,
  onChange,
  options,
}: FieldProps<Value> & { options: [Value, string][] }) {
  return (
    <Field label={label}>
      {(id) => (
        <select
          id={id}
          class="input select"
          value={String(value)}
          onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
        >
          {options.map(([option, text]) => (
            <option key={option} value={String(option)}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
