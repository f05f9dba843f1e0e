import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { Field } from '../ui/fields';
import { Panel } from '../ui/panel';
import { ProgressBar } from './progress-bar';
import type { UploadSession } from './session';
import type { UploadPolicy } from './types';

export const NOT_SAVED =
  'This Proxi runs from memory, so nothing is saved: the dataset lasts until it is stopped.';

const normalizeName = (name: string) => name.normalize().replace(/\s+/g, ' ').trim();

export function ImportPanel({ session, stored }: { session: UploadSession; stored: UploadPolicy['stored'] }) {
  const { step, findings, failure, progress, preview } = session.state;
  const { store } = useDataset();
  const [draft, setDraft] = useState<string>();
  const [typed, setTyped] = useState('');
  const given = preview?.settings.name;
  const name = draft ?? (typeof given === 'string' ? given : 'My data');
  const isConfirmed = !stored.needsName || normalizeName(typed) === normalizeName(stored.name);
  const blocker =
    step === 'checking' || !findings?.totals
      ? 'The files must pass the check first.'
      : name.trim() === ''
        ? 'Give the dataset a name.'
        : !isConfirmed && 'Confirm by typing the name.';
  const submit = (event: Event) => {
    event.preventDefault();
    if (!blocker) session.import(name, typed);
  };
  const consequence = stored.needsName
    ? `Importing deletes "${stored.name}", with any changes made to it. That cannot be undone.`
    : 'Your data takes the place of the demo.';
  return (
    <Panel title="Import" about={store === 'MEMORY' ? `${consequence} ${NOT_SAVED}` : consequence}>
      {step === 'importing' ? (
        <>
          <ProgressBar progress={progress ?? { stage: 'Starting', done: 0, total: 0 }} />
          <p class="note">
            "{stored.name}" is served until the new dataset is whole. The import goes on if you leave this
            page.
          </p>
        </>
      ) : (
        <form class="controls import-form" onSubmit={submit}>
          <Field label="Dataset name">
            {(id) => (
              <input
                id={id}
                class="input"
                maxLength={100}
                value={name}
                onInput={(event) => setDraft(event.currentTarget.value)}
              />
            )}
          </Field>
          {stored.needsName && (
            <Field label={`Type "${stored.name}" to replace it`}>
              {(id) => (
                <input
                  id={id}
                  class="input"
                  autocomplete="off"
                  value={typed}
                  onInput={(event) => setTyped(event.currentTarget.value)}
                />
              )}
            </Field>
          )}
          <button class={blocker ? 'button' : 'button primary'} aria-disabled={blocker !== false}>
            Import
          </button>
          {blocker && <p class="note">{blocker}</p>}
        </form>
      )}
      {failure && findings && (
        <p class="notice-alert" role="alert">
          The import did not finish. {failure.message}
        </p>
      )}
    </Panel>
  );
}
