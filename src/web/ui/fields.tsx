import type { ComponentChildren, InputHTMLAttributes } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';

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
  Pick<InputHTMLAttributes, 'min' | 'max' | 'required'> & { type: 'number' | 'date'; errorText: string };

/**
 * This field reports only valid text. Invalid text stays in the field with an error message, until the user corrects
 * it or the value changes from outside.
 */
function DraftField({ label, value, onChange, errorText, ...rest }: DraftProps) {
  const [typed, setTyped] = useState<{ text: string; over: string; isFinished: boolean }>();
  const draft = typed?.over === value ? typed : undefined;
  // A user who types 12 first types 1, which is valid and gets reported. If 12 is then invalid,
  // the value from before the typing is restored.
  const beforeTyping = useRef<string>();
  const edit = ({ value: text, validity }: HTMLInputElement, isLeaving: boolean) => {
    const isLonger = rest.type === 'number' && text.startsWith(value);
    const next = validity.valid ? text : isLonger ? (beforeTyping.current ?? value) : value;
    if (validity.valid && !isLonger) beforeTyping.current = value;
    if (isLeaving) beforeTyping.current = undefined;
    // A half-typed date or an emptied field is a normal step towards a valid value, so its error appears only when
    // the user leaves the field.
    const isFinished = isLeaving || (rest.type === 'number' && text !== '');
    setTyped(validity.valid ? undefined : { text, over: next, isFinished });
    if (next !== value) onChange(next);
  };
  return (
    <Field label={label}>
      {(id) => (
        <>
          <input
            {...rest}
            id={id}
            class={(draft?.text ?? value) ? 'input' : 'input blank'}
            value={draft?.text ?? value}
            aria-invalid={draft?.isFinished}
            aria-errormessage={`${id}-error`}
            onInput={(event) => edit(event.currentTarget, false)}
            onBlur={(event) => edit(event.currentTarget, true)}
          />
          {draft?.isFinished && (
            <p id={`${id}-error`} class="field-error" role="alert">
              {errorText} {value && `Until then, it stays at ${value}.`}
            </p>
          )}
        </>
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
    errorText={`Enter a whole number from ${min} to ${max}.`}
    {...{ label, min, max }}
    value={String(value)}
    onChange={(text) => onChange(+text)}
  />
);

/** This field takes a whole amount of money, and may be left empty. */
export const AmountField = ({
  label,
  value,
  onChange,
  max,
}: FieldProps<number | undefined> & { max: number }) => (
  <DraftField
    type="number"
    errorText="Enter a whole amount, such as 3000."
    {...{ label, max }}
    min={0}
    value={value?.toString() ?? ''}
    onChange={(text) => onChange(text === '' ? undefined : +text)}
  />
);

// While the user types the year 2024, the field holds the years 2, 20 and 202 in turn.
// The `min` date makes those years invalid.
export const DateField = ({ label, value, onChange }: FieldProps<string | undefined>) => (
  <DraftField
    type="date"
    label={label}
    errorText="Enter a whole date, or clear the field."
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

type LimitProps = FieldProps<number | undefined> & {
  presets: number[];
  name: (limit: number) => string;
  /** This text labels the option that sets no limit. */
  none?: string;
};

/** Offers the preset limits, and also the current limit if the URL gave another one. */
export function LimitField({ presets, name, none = 'Any', ...field }: LimitProps) {
  const limits = [...new Set([...presets, field.value ?? presets[0]])].sort((a, b) => a - b);
  const options = limits.map((limit): [number | undefined, string] => [limit, name(limit)]);
  return <SelectField {...field} options={[[undefined, none], ...options]} />;
}
