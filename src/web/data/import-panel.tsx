import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { Field } from '../ui/fields';
import { Panel } from '../ui/panel';
import type { UploadSession } from './session';
import type { UploadPolicy } from './types';

export const NOT_SAVED =
  'This Proxi runs from memory, so nothing is saved: the dataset lasts until it is stopped.';

const normalizeName = (name: string) => name.normalize().replace(/\s+/g, ' ').trim();

function consequenceOf(append: boolean, { name, needsName }: UploadPolicy['stored']): string {
  if (append) return `The new rows join "${name}". Rows that are stored already do not count twice.`;
  return needsName
    ? `Importing deletes "${name}", with any changes made to it. That cannot be undone.`
    : 'Your data takes the place of the demo.';
}

export function ImportPanel({ session, policy }: { session: UploadSession; policy: UploadPolicy }) {
  const { step, findings, preview, append } = session.state;
  const { stored, importing } = policy;
  const { store } = useDataset();
  const [draft, setDraft] = useState<string>();
  // A confirmation holds for one version of the dataset, so nobody deletes changes that came after they confirmed.
  const [confirmation, setConfirmation] = useState({ text: '', version: '' });
  const typed = confirmation.version === stored.version ? confirmation.text : '';
  const given = preview?.settings.name;
  const name = draft ?? (typeof given === 'string' ? given : 'My data');
  const needsName = stored.needsName && !append;

  const findBlocker = () => {
    if (step !== 'checked' || !findings?.totals) return 'The files must pass the check first.';
    if (importing && importing.id !== session.client.id) return 'Another import must end first.';
    if (!append && name.trim() === '') return 'Give the dataset a name.';
    if (!needsName || normalizeName(typed) === normalizeName(stored.name)) return undefined;
    const isOutdated = typed !== confirmation.text;
    return `${isOutdated ? 'Someone has changed the dataset. ' : ''}Confirm by typing the name.`;
  };
  const blocker = findBlocker();
  const submit = (event: Event) => {
    event.preventDefault();
    if (blocker) return;
    if (append) session.import(stored.name, { append });
    else session.import(name.trim(), { name, replaces: { version: stored.version, name: typed } });
  };
  const consequence = consequenceOf(append, stored);
  return (
    <Panel title="Import" about={store === 'MEMORY' ? `${consequence} ${NOT_SAVED}` : consequence}>
      <form class="controls import-form" onSubmit={submit}>
        {!append && (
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
        )}
        {needsName && (
          <Field label={`Type "${stored.name}" to replace it`}>
            {(id) => (
              <input
                id={id}
                class="input"
                autocomplete="off"
                value={typed}
                onInput={(event) =>
                  setConfirmation({ text: event.currentTarget.value, version: stored.version })
                }
              />
            )}
          </Field>
        )}
        <button class={blocker ? 'button' : 'button primary'} aria-disabled={blocker !== undefined}>
          {append ? 'Add the rows' : 'Import'}
        </button>
        {blocker && <p class="note">{blocker}</p>}
      </form>
    </Panel>
  );
}
