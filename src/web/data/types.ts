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
>;

export interface CheckResult {
  totals: Totals | null;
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

export interface Status {
  step: 'open' | 'checking' | 'checked' | 'importing' | 'imported';
  names: string[];
  skipBadRows: boolean;
  progress?: Progress;
  preview?: Preview;
  findings?: CheckResult;
  failure?: { message: string };
}

export interface UploadPolicy {
  refusal: string | null;
  needsToken: boolean;
  limits: { bytes: number; files: number };
  stored: { name: string; version: string; needsName: boolean };
}
