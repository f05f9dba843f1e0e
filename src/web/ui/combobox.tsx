import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Answer } from '../client/use-answer';
import { Field } from './fields';
import './combobox.css';

interface ComboboxProps {
  label: string;
  placeholder: string;
  /** The search text is undefined while the list of suggestions is closed. */
  search: string | undefined;
  onSearch: (search: string | undefined) => void;
  answer: Answer<unknown>;
  options: { id: string; content: ComponentChildren }[];
  onPick: (id: string) => void;
}

/** A combobox is a search field with suggestions. This one follows the pattern in the ARIA Authoring Practices. */
export function Combobox({ label, placeholder, search, onSearch, answer, options, onPick }: ComboboxProps) {
  const [active, setActive] = useState(0);
  // The user may press Enter before the suggestions have arrived. This flag delays the pick until they do.
  const [isEntered, setEntered] = useState(false);
  const isOpen = search !== undefined;
  const isListed = isOpen && options.length > 0;

  const updateSearch = (text: string | undefined) => {
    setActive(0);
    setEntered(false);
    onSearch(text);
  };
  const pick = (id: string) => {
    updateSearch(undefined);
    onPick(id);
  };
  useEffect(() => {
    if (!isEntered || answer.isLoading) return;
    if (options[active]) pick(options[active].id);
    else setEntered(false);
  });

  const press = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step && !isOpen) updateSearch('');
    else if (step && isListed) setActive((active + step + options.length) % options.length);
    else if (event.key === 'Enter' && isOpen) setEntered(true);
    else if (event.key === 'Escape') updateSearch(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <Field label={label}>
      {(id) => (
        <div class="combobox">
          <input
            id={id}
            class="input"
            role="combobox"
            autocomplete="off"
            spellcheck={false}
            placeholder={placeholder}
            aria-autocomplete="list"
            aria-expanded={isListed}
            aria-controls={`${id}-list`}
            aria-activedescendant={isListed ? `${id}-${active}` : undefined}
            value={search ?? ''}
            onInput={(event) => updateSearch(event.currentTarget.value)}
            onClick={() => updateSearch(search ?? '')}
            onBlur={() => updateSearch(undefined)}
            onKeyDown={press}
          />
          <div class="popup" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
            <ul
              id={`${id}-list`}
              role="listbox"
              aria-label={`${label}: suggestions`}
              aria-busy={answer.isLoading}
              hidden={!isListed}
            >
              {options.map((option, at) => (
                <li
                  key={option.id}
                  id={`${id}-${at}`}
                  role="option"
                  aria-selected={at === active}
                  onMouseMove={() => setActive(at)}
                  onClick={() => pick(option.id)}
                >
                  {option.content}
                </li>
              ))}
            </ul>
            {isOpen && !isListed && (
              <p class="note" role="status">
                {answer.isLoading
                  ? 'Searching…'
                  : (answer.error?.message ?? 'Nothing matches. Try fewer letters.')}
              </p>
            )}
          </div>
        </div>
      )}
    </Field>
  );
}
