import type { ResultOf } from 'gql.tada';
import type { ComponentChildren } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { formatAmount } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useAnswer } from '../client/use-answer';
import { runQuery } from '../client/use-query';
import { count } from '../text/numbers';
import { Field } from '../ui/fields';
import type { Cost } from './fees';
import { listed, people, UserNames } from './people';

const READ_LIST = graphql(`
  query ReadList($name: String!, $base64: String!) {
    readList(name: $name, base64: $base64) {
      ids
      costs
      unknown
      columns
      warnings
    }
  }
`);

export type PeopleList = ResultOf<typeof READ_LIST>['readList'] & { fees: Cost[] };

const MOST_MB = 2;
const EXAMPLES = 3;

const base64Of = (file: File) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(';base64,').at(1) ?? '');
    reader.onerror = () => reject(new Error(`“${file.name}” cannot be opened. Choose a file, not a folder.`));
    reader.readAsDataURL(file);
  });

/** The server reads the list with the same code as `proxi plan`, so the page guesses nothing itself. */
async function readList(files: File[], signal: AbortSignal): Promise<PeopleList> {
  const [file] = files;
  if (files.length > 1) throw new Error(`These are ${files.length} files. Drop one at a time.`);
  if (file.size > MOST_MB << 20) throw new Error(`“${file.name}” is larger than the limit of ${MOST_MB} MB.`);
  const { readList: list } = await runQuery(
    READ_LIST,
    { name: file.name, base64: await base64Of(file) },
    signal,
  );
  return { ...list, fees: list.costs?.map((cost, at) => ({ id: list.ids[at], cost })) ?? [] };
}

export function unknownSentence(unknown: string[]): string {
  const quoted = unknown.map((text) => `“${text}”`);
  return `Not found in the data, and so left out: ${listed(quoted, 12)}.`;
}

/** Says what was read, so that the user can check it before anything depends on it. */
function Reading({ list: { ids, fees, columns, unknown, warnings } }: { list: PeopleList }) {
  const { currency } = useDataset();
  const amounts = fees.map(({ cost }) => cost).sort((a, b) => a - b);
  const span = [...new Set([amounts[0], amounts.at(-1) ?? 0])];
  const source = columns.length > 0 ? ` in ${listed(columns.map((name) => `“${name}”`))}` : '';
  return (
    <>
      <p>
        <strong>
          Found {ids.length === 0 ? 'nobody' : people(ids.length)}
          {source}
          {fees.length > 0
            ? `, asking ${span.map((amount) => formatAmount(amount, currency)).join(' to ')}.`
            : ids.length > 0
              ? ', with no fees.'
              : '.'}
        </strong>
      </p>
      <ul class="muted">
        {ids.slice(0, EXAMPLES).map((id, at) => (
          <li key={id}>
            <UserNames ids={[id]} />
            {fees.length > 0 && `: ${formatAmount(fees[at].cost, currency)}`}
          </li>
        ))}
        {ids.length > EXAMPLES && <li>and {count(ids.length - EXAMPLES)} more</li>}
      </ul>
      {[...(unknown.length > 0 ? [unknownSentence(unknown)] : []), ...warnings].map((text) => (
        <p key={text} class="take-care">
          {text}
        </p>
      ))}
    </>
  );
}

interface ListReaderProps {
  isOpen: boolean;
  /** A file that is dropped anywhere on the page opens the reader. */
  onDrop: () => void;
  /** Returns the buttons that put a list to use. */
  children: (list: PeopleList) => ComponentChildren;
}

/** Takes a list of people, perhaps with fees, that is pasted, chosen or dropped. */
export function ListReader({ isOpen, onDrop, children }: ListReaderProps) {
  const id = useId();
  // Files have no JSON, so each new input gets a number by which the answer is keyed.
  const [input, setInput] = useState({ number: 0, text: '', files: [] as File[] });
  const take = (files: File[], text = '') => setInput(({ number }) => ({ number: number + 1, text, files }));
  const isGiven = isOpen && input.files.length > 0;
  const answer = useAnswer(input.number, (signal) => readList(input.files, signal), {
    skip: !isGiven,
    debounce: true,
  });

  useEffect(() => (isOpen ? () => take([]) : undefined), [isOpen]);
  useEffect(() => {
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type !== 'drop') return;
      take([...event.dataTransfer.files]);
      onDrop();
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'drop'] as const)
      addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  if (!isOpen) return null;

  const pick = (picker: HTMLInputElement) => {
    take([...(picker.files ?? [])]);
    // Clearing the input lets the user pick the same file again after correcting it.
    picker.value = '';
  };
  return (
    <div class="list-reader columns">
      <div class="list-input">
        <Field label="Paste names or ids, one to a line, with their fees if you have them">
          {(id) => (
            <textarea
              id={id}
              class="input"
              rows={5}
              spellcheck={false}
              placeholder={'Ann Lee, 450\nBo Diaz, 1200'}
              value={input.text}
              onInput={({ currentTarget: { value } }) =>
                take(value.trim() ? [new File([value], 'The list')] : [], value)
              }
            />
          )}
        </Field>
        <div class="controls">
          <input
            id={id}
            class="visually-hidden"
            type="file"
            onChange={(event) => pick(event.currentTarget)}
          />
          <label class="button small" for={id}>
            Choose a file
          </label>
          <span class="note">or drop a CSV or Excel file here</span>
        </div>
      </div>
      <div class="list-reading" role="status" aria-busy={answer.isLoading}>
        {!isGiven && (
          <p class="muted">Fees stay in this tab. The server does not store them, and no link holds them.</p>
        )}
        {answer.isLoading && <p class="muted">Reading…</p>}
        {isGiven && answer.error && <p class="take-care">{answer.error.message}</p>}
        {isGiven && answer.data && (
          <>
            <Reading list={answer.data} />
            {answer.data.ids.length > 0 && <div class="controls">{children(answer.data)}</div>}
          </>
        )}
      </div>
    </div>
  );
}
