import type { RenderableProps } from 'preact';
import {
  type Algorithm,
  ALGORITHM_NAMES,
  MAX_FEATURES,
  MAX_ROWS,
  type TableSettings,
} from '../routing/route';
import { NumberField, SelectField } from '../ui/fields';
import { AttributePicker } from './attribute-picker';
import './table-controls.css';

export interface SettingsProps {
  settings: TableSettings;
  onChange: (settings: TableSettings) => void;
}

/** The `children` are further fields, which are shown before the table's own. */
export function TableControls({ settings, onChange, children }: RenderableProps<SettingsProps>) {
  const change = (part: Partial<TableSettings>) => onChange({ ...settings, ...part });
  return (
    <div class="controls table-controls">
      {children}
      <NumberField label="Rows (k)" value={settings.k} max={MAX_ROWS} onChange={(k) => change({ k })} />
      <NumberField
        label="Features per row (l)"
        value={settings.l}
        max={MAX_FEATURES}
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
