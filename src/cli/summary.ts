import { totalsOf } from '../analysis/totals';
import { describeReport, type ImportReport } from '../input/report';
import { formatValue, pluralize } from '../model/numbers';
import type { Catalog } from '../store/catalog';
import type { UnusedRowCounts } from '../store/prepare-dataset';
import type { Snapshot } from '../store/snapshot';

export function describeTotals(snapshot: Snapshot): string[] {
  const totals = totalsOf(snapshot);
  const list = (
    nouns: ('user' | 'action' | 'follow' | 'event' | 'propagation' | 'followup' | 'influencer')[],
  ) => nouns.map((noun) => pluralize(totals[`${noun}Count`], noun)).join(', ');
  return [
    `${snapshot.settings.name}: ${list(['user', 'action', 'follow', 'event'])}`,
    `  ${list(['propagation', 'followup', 'influencer'])}`,
    ...(totals.value === null
      ? []
      : [`  a total value of ${formatValue(totals.value, snapshot.settings.currency)}`]),
  ];
}

function describeAttributes({ dictionary, settings }: Snapshot): string[] {
  return dictionary.attributes.map((attribute) => {
    const kind = settings.attributes[attribute.id];
    const isCut = kind.kind === 'age' || ('cuts' in kind && kind.cuts.length > 0);
    const values = () =>
      dictionary.features.filter((feature) => feature.attribute === attribute).map(({ value }) => value);
    const lowestFirst = (a: string, b: string) =>
      +b.startsWith('<') - +a.startsWith('<') || parseFloat(a) - parseFloat(b);
    return `  ${attribute.id}: ${isCut ? values().sort(lowestFirst).join(', ') : pluralize(attribute.featureCount, 'value')}`;
  });
}

export const describeWarnings = ({ warnings }: ImportReport): string[] =>
  warnings.map((warning) => `Warning: ${warning}`);

/** Describes an import: the rows that were read, merged and ignored, and the resulting totals and attributes. */
export function describeImport({
  report,
  leftovers,
  snapshot,
}: {
  report: ImportReport;
  leftovers: UnusedRowCounts;
  snapshot: Snapshot;
}): string[] {
  const unlisted = (table: 'users' | 'actions', { order }: Catalog) => {
    const file = report.files.find((read) => read.table === table);
    return order.length - (file ? file.rows - file.merged : 0);
  };
  return [
    ...describeReport(report),
    `Merged ${pluralize(leftovers.repeatedEvents, 'repeated event')} and ${pluralize(leftovers.repeatedFollows, 'repeated follow')}; ` +
      `ignored ${pluralize(leftovers.selfFollows, 'self-follow')}.`,
    ...describeTotals(snapshot),
    `  ${pluralize(unlisted('users', snapshot.user), 'user')} and ${pluralize(unlisted('actions', snapshot.action), 'action')} appear only in the log or the follows`,
    ...describeAttributes(snapshot),
    ...describeWarnings(report),
  ];
}
