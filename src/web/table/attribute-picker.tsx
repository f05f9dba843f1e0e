import { useRef, useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { idsOf } from '../text/names';
import { Field } from '../ui/fields';
import './attribute-picker.css';

interface AttributePickerProps {
  /** All attributes are chosen if this list is undefined. */
  chosen: string[] | undefined;
  onChange: (chosen: string[] | undefined) => void;
}

const SIDES = [
  ['USER', 'About the follower'],
  ['ACTION', 'About the action'],
];

export function AttributePicker({ chosen, onChange }: AttributePickerProps) {
  const { attributes } = useDataset();
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  if (attributes.length < 2) return null;

  const ticked = chosen ?? idsOf(attributes);
  const toggle = (id: string) => {
    const next = idsOf(attributes).filter((other) => ticked.includes(other) !== (other === id));
    onChange(next.length < attributes.length ? next : undefined);
  };
  const closeOnLeaving = ({ currentTarget, relatedTarget }: FocusEvent) => {
    if (!(currentTarget as Node).contains(relatedTarget as Node | null)) setOpen(false);
  };
  const closeOnEscape = ({ key }: KeyboardEvent) => {
    if (key !== 'Escape') return;
    setOpen(false);
    button.current?.focus();
  };

  return (
    <Field label="Attributes">
      {(id) => (
        // The picker itself can take the focus. Otherwise a click on a label, or on any control in Safari, would move
        // the focus out and close the list.
        <div class="attribute-picker" tabIndex={-1} onFocusOut={closeOnLeaving} onKeyDown={closeOnEscape}>
          <button
            id={id}
            ref={button}
            class="input select"
            aria-expanded={isOpen}
            aria-describedby={`${id}-count`}
            onClick={() => setOpen(!isOpen)}
          >
            <span id={`${id}-count`}>
              {chosen ? `${chosen.length} of ${attributes.length}` : `All ${attributes.length}`}
            </span>
          </button>
          <div class="popup" hidden={!isOpen}>
            {SIDES.map(([side, title]) => {
              const ofSide = attributes.filter((attribute) => attribute.side === side);
              return (
                ofSide.length > 0 && (
                  <fieldset key={side}>
                    <legend class="field-name">{title}</legend>
                    {ofSide.map(({ id, name }) => (
                      <label key={id}>
                        <input
                          type="checkbox"
                          checked={ticked.includes(id)}
                          disabled={ticked.length === 1 && ticked[0] === id}
                          onChange={() => toggle(id)}
                        />
                        {name}
                      </label>
                    ))}
                  </fieldset>
                )
              );
            })}
          </div>
        </div>
      )}
    </Field>
  );
}
