// These types describe the responses of the dataset-upload routes. Their fields are documented in src/server/uploads.

export type Table = 'log' | 'follows' | 'users' | 'actions';

export interface TableSettings {
  file?: string | string[] | null;
  sheet?: string;
  columns?: Record<string, string | string[] | null | undefined>;
  [key: string]: unknown;
}

/** Settings have the shape of dataset.json. */
export interface Settings {
  files: Partial<Record<Table, TableSettings>>;
  [key: string]: unknown;
}

export interface Choices {
  settings?: Settings;
  skipBadRows?: boolean;
}

export type Notice = (string | Choices)[];

export interface FilePreview {
  name: string;
  sheet?: string;
  bytes: number;
  table: Table | null;
  columns: { label: string; reference: string }[];
  rows: string[][];
  roles: { name: string; required: boolean; columns: number[] }[];
  fault?: string;
}

export interface Preview {
  settings: Settings;
  files: FilePreview[];
}

export type Totals = Record<
  `${'user' | 'action' | 'follow' | 'event' | 'followup' | 'influencer'}Count`,
  number
> & { value: number | null };

export interface CheckResult {
  totals: Totals | null;
  currency?: string;
  totalsBefore?: Totals;
  isChanged?: boolean;
  problems: Notice[];
  warnings: Notice[];
  summary: string[];
  skippedRows: number;
}

export interface Progress {
  stage: string;
  done: number;
  total: number;
}

export interface RunningImport {
  datasetName?: string;
  append: boolean;
  progress?: Progress;
  isCommitting?: boolean;
}

export interface Status extends RunningImport {
  step: 'open' | 'checking' | 'checked' | 'importing' | 'imported';
  names: string[];
  skipBadRows: boolean;
  preview?: Preview;
  findings?: CheckResult;
  failure?: { code: string; message: string };
}

export type ImportRequest = { name: string; replaces: { version: string; name: string } } | { append: true };

export interface UploadPolicy {
  refusal: string | null;
  needsToken: boolean;
  limits: { bytes: number; files: number };
  stored: { name: string; version: string; needsName: boolean; stamp: string; lastImport?: string };
  importing: (RunningImport & { id?: string }) | null;
}
