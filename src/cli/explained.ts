import type { ExplanationTable } from '../analysis/explanation-table';
import { INFLUENCER_MEASURES, measureAll, type MeasureValues, WORTH } from '../analysis/measures';
import { describeCautions, describeCredit, describeVerdict } from '../analysis/wording';
import { formatTime } from '../model/iso-time';
import { formatLift, percent, pluralize, withCommas } from '../model/numbers';
import type { Micros } from '../model/tables';
import { printable } from '../model/terminal-text';
import { inColumns } from '../model/text-columns';
import { identityOf, measuresAsJson } from './influencer-json';

/** The text needs only these measures. It leaves out the forecast, which takes the longest to compute. */
export const SENTENCE_MEASURES = [
  ...(['rank', 'lastActive', 'directCount', 'recordedCount', 'credit', 'cautions'] as const),
  ...(['verdict', 'afterCount', 'expectedCount', 'windowSeconds'] as const),
] as const;

/** Holds the results of `proxi explain`, which are printed as text or as JSON. */
export interface Explained {
  table: ExplanationTable;
  distinctive: ExplanationTable;
  measures: Pick<MeasureValues, (typeof SENTENCE_MEASURES)[number]>;
  /** With --holdout, `later` holds the explanation table's rows counted again on the events after the holdout date. */
  later: { from: Micros; table: ExplanationTable } | null;
}

const ROW_MEASURES = [
  'actionCount',
  'followerCount',
  'followupCount',
  'share',
  'networkShare',
  'lift',
] as const;

async function figuresOf(table: ExplanationTable) {
  const { header, coveredCount } = table;
  const [counts, coverage, networkCoverage, measured] = await Promise.all([
    header.counts(),
    table.coverage(),
    table.networkCoverage(),
    measureAll(
      table.rows.map(({ set }) => set),
      ROW_MEASURES,
    ),
  ]);
  const rows = table.rows.map(({ features, newFollowupCount }, at) => ({
    features: features.map(({ id }) => id),
    ...measured[at],
    newFollowupCount,
  }));
  return { ...counts, coveredCount, coverage, networkCoverage, rows };
}

/** Returns a table's figures with each row's monetary value and credit added. Only --json prints those two. */
async function figuresWithWorth(table: ExplanationTable) {
  const sets = table.rows.map(({ set }) => set);
  const [figures, worth] = await Promise.all([figuresOf(table), measureAll(sets, WORTH)]);
  return { ...figures, rows: figures.rows.map((row, at) => ({ ...row, ...measuresAsJson(worth[at]) })) };
}

export async function explainedJson({ table, distinctive, later }: Explained) {
  const [{ coveredCount, coverage, networkCoverage, rows }, figures, [measures]] = await Promise.all([
    figuresWithWorth(distinctive),
    figuresWithWorth(table),
    measureAll([table.header], INFLUENCER_MEASURES),
  ]);
  return {
    ...identityOf(table.header),
    ...measuresAsJson(measures),
    algorithm: table.algorithm,
    ...figures,
    ...(later && { holdout: { from: formatTime(later.from), ...(await figuresOf(later.table)) } }),
    distinctive: { coveredCount, coverage, networkCoverage, rows },
  };
}

/**
 * Formats the results of `proxi explain` as text. `askedLength` is the number of features per row that was requested
 * with -l. The lines of `advice` are printed after the verdict on the influencer.
 */
export async function explainedText(
  explained: Explained,
  askedLength: number,
  advice: string[],
): Promise<string[]> {
  const { table, distinctive, measures, later } = explained;
  const { rank, lastActive } = measures;
  const { id, name } = identityOf(table.header);
  const who = printable(name === null ? `user ${id}` : `${name} (${id})`);
  const standing = rank === null ? 'with no followups' : `ranked ${withCommas(rank)}`;
  const where = `${printable(table.header.view.snapshot.settings.name)}${later ? ` before ${formatTime(later.from)}` : ''}`;
  const activity = lastActive === null ? [] : [`They last acted on ${formatTime(lastActive).slice(0, 10)}.`];
  const isToldByTable = rank === null || (table.algorithm === 'DISTINCTIVE' && table.rows.length > 0);
  const [apart, text] = await Promise.all([
    isToldByTable ? null : describeDistinctive(distinctive),
    table.text({ besideNetwork: true }),
  ]);
  return [
    describeVerdict(who, measures).replace(/^user /, 'User '),
    ...describeCautions(measures.cautions),
    ...advice,
    ...(rank === null ? [] : [describeCredit(measures, table.header.view.snapshot.settings.currency)]),
    ...activity,
    ...(apart ? ['', ...apart] : []),
    '',
    `${name === null ? printable(id) : who}, ${standing} in ${where}, by ${table.algorithm}`,
    '',
    text,
    ...(rank === null ? [] : describeShortage(table, askedLength)),
    ...(later ? ['', ...(await compareShares(table, later.table))] : []),
  ];
}

async function describeDistinctive(table: ExplanationTable): Promise<string[]> {
  if (table.rows.length === 0)
    return ["Nothing in the attributes sets their followups apart from the whole network's."];
  const { rows } = await figuresOf(table);
  const lines = rows.map(({ followupCount, share, networkShare, lift }, at) => [
    table.rows[at].features.map(({ attribute, value }) => `${attribute.name}: ${value}`).join(', '),
    withCommas(followupCount),
    percent(share),
    percent(networkShare),
    formatLift(lift),
  ]);
  return inColumns(
    [['What sets their followups apart', 'Followups', 'Share', "Network's", 'Lift'], ...lines],
    1,
  );
}

function describeShortage({ rows, algorithm }: ExplanationTable, askedLength: number): string[] {
  const length = rows.at(0)?.features.length ?? 0;
  if (algorithm === 'DISTINCTIVE' || length === askedLength) return [];
  const shortage = `Too few features are left for a row of ${askedLength}`;
  return [
    length > 0
      ? `${shortage}, so these rows have ${pluralize(length, 'feature')}.`
      : `${shortage}. Try a smaller -l, or add attributes to the users and actions.`,
  ];
}

async function compareShares(
  ...tables: [before: ExplanationTable, after: ExplanationTable]
): Promise<string[]> {
  const [before, after] = await Promise.all(tables.map(figuresOf));
  const rows = before.rows.map((row, at) => [
    row.features.join(' & '),
    percent(row.share),
    percent(after.rows[at].share),
  ]);
  return inColumns(
    [
      ['Share of followups', 'Before', 'After'],
      ...rows,
      ['Total coverage', percent(before.coverage), percent(after.coverage)],
      ['Followups', withCommas(before.followupCount), withCommas(after.followupCount)],
    ],
    1,
  );
}
