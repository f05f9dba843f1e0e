import type { RenderableProps } from 'preact';
import { useDataset } from '../client/dataset';
import {
  type Algorithm,
  ALGORITHM_NAMES,
  MOST_FEATURES,
  MOST_ROWS,
  type TableSettings,
} from '../routing/route';
import { counted } from '../text/numbers';
import { NumberField, SelectField } from '../ui/fields';
import { Empty } from '../ui/states';
import { AttributePicker } from './attribute-picker';
import './table-controls.css';

interface SettingsProps {
  settings: TableSettings;
  onChange: (settings: TableSettings) => void;
}

/** `children` are further fields, which stand first. */
export function TableControls({ settings, onChange, children }: RenderableProps<SettingsProps>) {
  const change = (part: Partial<TableSettings>) => onChange({ ...settings, ...part });
  return (
    <div class="controls table-controls">
      {children}
      <NumberField label="Rows (k)" value={settings.k} max={MOST_ROWS} onChange={(k) => change({ k })} />
      <NumberField
        label="Features per row (l)"
        value={settings.l}
        max={MOST_FEATURES}
        onChange={(l) => change({ l })}
      />
      <AttributePicker chosen={settings.attributes} onChange={(attributes) => change({ attributes })} />
      <SelectField
        label="Algorithm"
        value={settings.algorithm}
        options={Object.entries(ALGORITHM_NAMES) as [Algorithm, string][]}
        onChange={(algorithm) => change({ algorithm })}
      />
    </div>
  );
}

/** For a set that has followups, but none with enough features to make a row. */
export function NoRows({ settings, onChange }: SettingsProps) {
  const { l, attributes } = settings;
  if (useDataset().attributes.length === 0) {
    return (
      <Empty title="This dataset has no attributes to explain with">
        <p>Add columns such as age or genre to users.csv or actions.csv, and import the folder again.</p>
      </Empty>
    );
  }
  return (
    <Empty title={`No followup here has ${counted(l, 'feature')} left to explain it with`}>
      {l > 1 && (
        <button class="button" onClick={() => onChange({ ...settings, l: l - 1 })}>
          Try {counted(l - 1, 'feature')} per row
        </button>
      )}
      {attributes && (
        <button class="button" onClick={() => onChange({ ...settings, attributes: undefined })}>
          Use all attributes
        </button>
      )}
      {l === 1 && !attributes && (
        <p>This is as far as the features go. The followers and actions can still be listed.</p>
      )}
    </Empty>
  );
}
