import { useId } from 'preact/hooks';
import { decimal } from '../text/numbers';
import { SelectField } from '../ui/fields';
import { WideTable } from '../ui/wide-table';
import { withColumns, withSettings, withTable } from './choices';
import { ReadingOptions, TextField } from './reading-options';
import type { FilePreview, Preview } from './types';
import { referToControls, ROLES, TABLES } from './words';

interface FileCardProps {
  preview: Preview;
  file: FilePreview;
  onChange: (preview: Preview) => void;
}

export const titleOf = ({ name, sheet }: FilePreview): string => (sheet ? `${name}, sheet ${sheet}` : name);

const sizeOf = (bytes: number) =>
  bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${decimal(bytes / 2 ** 20)} MB`;

function RoleSelect({
  preview,
  file,
  role,
  onChange,
}: FileCardProps & { role: FilePreview['roles'][number] }) {
  const { name, required, columns } = role;
  const hasVia = file.roles.some((other) => other.name === 'via' && other.columns.length > 0);
  const isOneAction = name === 'action' && (hasVia || preview.settings.files.log?.columns?.action === null);
  const isOpen = required && columns.length === 0 && !isOneAction;
  const value = isOpen ? 'open' : columns.join();
  const together = columns.map((at) => file.columns[at]?.label).join(name === 'action' ? ' or ' : ' and ');
  const options: ([string, string] | false)[] = [
    isOpen && ['open', 'Choose a column…'],
    !required && ['', 'None'],
    columns.length > 1 && [value, together],
    ...file.columns.map(({ label }, at): [string, string] => [String(at), label]),
    name === 'action' && ['', 'None: all rows are about one thing'],
  ];
  const choose = (places: string) =>
    places !== 'open' &&
    onChange(withColumns(preview, file, name, places ? places.split(',').map(Number) : []));
  return (
    <div class={isOpen ? 'unchosen' : undefined}>
      <SelectField
        label={ROLES[name]}
        value={value}
        options={options.filter((one) => one !== false)}
        onChange={choose}
      />
    </div>
  );
}

function SampleRows({ file }: { file: FilePreview }) {
  const rolesAt = (at: number) =>
    file.roles.filter(({ columns }) => columns.includes(at)).map(({ name }) => name);
  const classAt = (at: number) => (rolesAt(at).length > 0 ? 'chosen' : undefined);
  return (
    <WideTable label={`First rows of ${titleOf(file)}`}>
      <thead>
        <tr>
          {file.columns.map(({ label }, at) => (
            <th key={at} scope="col" class={classAt(at)}>
              {label}
              {rolesAt(at).length > 0 && rolesAt(at).join() !== label && (
                <strong> as {rolesAt(at).join(' and ')}</strong>
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {file.rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, at) => (
              <td key={at} class={classAt(at)}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </WideTable>
  );
}

interface HeaderProps {
  name: string;
  note: string;
  onRemove: () => void;
}

const FileHeader = ({ id, title, name, note, onRemove }: HeaderProps & { id?: string; title: string }) => (
  <header>
    <h3 id={id}>{title}</h3>
    <span class="note">{note}</span>
    {/* The next file moves under the pointer, so the second click of a double click would remove that file too. */}
    <button
      class="button small quiet"
      aria-label={`Remove ${name}`}
      onClick={({ detail }) => detail < 2 && onRemove()}
    >
      Remove
    </button>
  </header>
);

export const PlainFileCard = (props: HeaderProps) => (
  <div class="file-card">
    <FileHeader {...props} title={props.name} />
  </div>
);

function CurrencyField({ preview, append, onChange }: FileCardProps & { append: boolean }) {
  const { currency } = preview.settings;
  return (
    <TextField
      label="Currency"
      hint={append ? 'As stored' : 'Such as EUR or USD'}
      value={typeof currency === 'string' ? currency : ''}
      onChange={(text) => onChange(withSettings(preview, { currency: text.trim() || undefined }))}
    />
  );
}

/** Shows one uploaded file with its first rows, and lets the user choose its table and the roles of its columns. */
export function FileCard({
  onRemove,
  append,
  ...props
}: FileCardProps & { append: boolean; onRemove: () => void }) {
  const { preview, file, onChange } = props;
  const id = useId();
  const hasValue = file.roles.some(({ name, columns }) => name === 'value' && columns.length > 0);
  return (
    <div class="file-card" role="group" aria-labelledby={id}>
      <FileHeader
        id={id}
        title={titleOf(file)}
        name={file.name}
        note={sizeOf(file.bytes)}
        onRemove={onRemove}
      />
      <div class="file-choices">
        <SelectField
          label="Table"
          value={file.table}
          options={TABLES}
          onChange={(table) => onChange(withTable(preview, file, table))}
        />
        {file.roles.map((role) => (
          <RoleSelect key={role.name} {...props} role={role} />
        ))}
        {hasValue && <CurrencyField {...props} append={append} />}
      </div>
      {file.table === 'follows' && !append && (
        <label class="tick">
          <input
            type="checkbox"
            checked={preview.settings.undirected === true}
            onChange={(event) => onChange(withSettings(preview, { undirected: event.currentTarget.checked }))}
          />
          These are friendships, which count both ways
        </label>
      )}
      {file.fault && <p class="note">{referToControls(file.fault)}</p>}
      {file.columns.length > 0 && <SampleRows file={file} />}
      {file.table && <ReadingOptions {...props} table={file.table} />}
    </div>
  );
}
