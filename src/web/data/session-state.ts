import type { Preview, Progress, Status, UploadPolicy } from './types';

export interface Chosen {
  preview?: Preview;
  skipBadRows: boolean;
  append: boolean;
}

export interface SessionState extends Status {
  policy?: UploadPolicy;
  /** The page was reloaded, and has not yet heard what became of its upload. */
  isRestoring?: boolean;
  sending?: Progress;
  /** The server did not answer the last request, or could not say what is stored. */
  connectionError?: string;
  /** The server refused to start a check or an import. */
  refused?: { step: Status['step']; message: string };
  /** The user asked to cancel an import that had reached its last step. */
  isTooLate?: boolean;
  /** The list has one message for each refused file and each other failed request. */
  errors: string[];
  /** The stack holds the choices as they were before each change. */
  undoStack: Chosen[];
}

export const EMPTY: SessionState = {
  step: 'open',
  names: [],
  skipBadRows: false,
  append: false,
  errors: [],
  undoStack: [],
};

export const isUnderWay = ({ step }: Status): boolean => step === 'checking' || step === 'importing';

export const isAt = (name: string, path: string): boolean => name === path || name.startsWith(`${path}/`);

/** Turns a status into the page's state. The last preview and findings stay until a running check has new ones. */
export function mirror(status: Status, shown: SessionState): Partial<SessionState> {
  const { step, names, skipBadRows, append, progress, failure, datasetName, isCommitting } = status;
  const preview = names.length > 0 ? (status.preview ?? shown.preview) : undefined;
  const findings = step === 'checking' && names.length > 0 ? shown.findings : status.findings;
  const reported = { step, names, skipBadRows, append, progress, failure, datasetName, isCommitting };
  return { ...reported, preview, findings, isRestoring: false };
}
