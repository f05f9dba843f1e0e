export const INCIDENT_KINDS = [
  'change_too_large',
  'change_unlogged',
  'clean_up_failed',
  'close_failed',
  'followups_disagree',
  'followups_too_large',
  'followups_unchecked',
  'history_lost',
  'reconnect_failed',
  'snapshot_failed',
] as const;

/** An incident is a problem that failed no request, but that the operator should know about. */
export interface StoreIncident {
  kind: (typeof INCIDENT_KINDS)[number];
  message: string;
  cause?: unknown;
}

export type ReportIncident = (incident: StoreIncident) => void;

export const describeIncident = ({ message, cause }: StoreIncident): string =>
  cause instanceof Error ? `${message} ${cause.message}` : message;

/** Reports an incident as a process warning. A store uses this when it has no `onIncident` option. */
export const warnOfIncident: ReportIncident = (incident) =>
  process.emitWarning(describeIncident(incident), { type: 'ProxiWarning', code: incident.kind });
