import { formatLift, percent, pluralize, withCommas } from '../../model/numbers';
import type { SetCounts } from '../../model/set-counts';
import { printable, displayWidth } from '../../model/terminal-text';
import type { LayoutNode } from './tree';

interface Table {
  nodes: LayoutNode[];
  label: (feature: number) => string;
  header: SetCounts;
  /** The rows stand in the order picked, which is how `nodes` refers to them. */
  rows: SetCounts[];
  coveredCount: number;
  /** If this is given, the table also compares each row with the whole network. */
  network?: { lifts: (number | null)[]; coverage: number };
}

const COLUMNS = [
  ['Actions', 'actionCount'],
  ['Followers', 'followerCount'],
  ['Followups', 'followupCount'],
] as const;
const LIFT_WIDTH = 6;

/** Draws an explanation table for a terminal or any fixed-width font, with no final newline. */
export function tableText({ nodes, label, header, rows, coveredCount, network }: Table): string {
  const tree = nodes.length > 0 ? treeLines(nodes, label) : ['No explanations'];
  const treeWidth = Math.max(...tree.map(displayWidth));
  const line = (left: string, cells: string[]) =>
    [
      left + ' '.repeat(treeWidth - displayWidth(left)),
      ...cells.map((cell, column) => cell.padStart(COLUMNS.at(column)?.[0].length ?? LIFT_WIDTH)),
    ].join('  ');
  const figures = (counts: SetCounts) => COLUMNS.map(([, field]) => compact(counts[field]));
  const leaves = nodes.flatMap(({ row }) =>
    row === null ? [] : [[...figures(rows[row]), ...(network ? [formatLift(network.lifts[row])] : [])]],
  );
  const titles = [...COLUMNS.map(([title]) => title), ...(network ? ['Lift'] : [])];
  const totals = figures(header).map((figure) => `(${figure})`);
  return [
    line('', titles),
    line('', totals),
    ...tree.map((left, at) => line(left, leaves.at(at) ?? [])),
    '',
    coverageLine(coveredCount, header.followupCount),
    ...(network && rows.length > 0
      ? [`The same rows cover ${percent(network.coverage)} of the whole network's followups.`]
      : []),
  ].join('\n');
}

function treeLines(nodes: LayoutNode[], label: Table['label']): string[] {
  const labels = nodes.map(({ feature }) => printable(label(feature)));
  const widths: number[] = [];
  nodes.forEach(({ depth }, at) => (widths[depth] = Math.max(widths[depth] ?? 0, displayWidth(labels[at]))));

  const lines: string[] = [];
  // For each depth, this counts the lines that the current cell has yet to span.
  const linesLeft: number[] = [];
  let line = '';
  nodes.forEach(({ depth, rowSpan, row }, at) => {
    const opensLine = line === '';
    for (let parent = 0; opensLine && parent < depth; parent++) {
      const isOwn = parent === depth - 1;
      const hasMore = linesLeft[parent] > (isOwn ? rowSpan : linesLeft[parent + 1]);
      const joint = isOwn ? (hasMore ? '├' : '└') : hasMore ? '│' : ' ';
      line += `${' '.repeat(widths[parent] + 2)}${joint} `;
    }
    linesLeft[depth] = rowSpan;
    line += labels[at];
    if (row === null) {
      const joint = nodes[at + 1].rowSpan < rowSpan ? '┬' : '─';
      line += ` ${'─'.repeat(widths[depth] - displayWidth(labels[at]) + 1)}${joint} `;
    } else {
      lines.push(line);
      line = '';
      for (let open = 0; open <= depth; open++) linesLeft[open]--;
    }
  });
  return lines;
}

/** Writes a count in at most five characters, such as "12.3k", so that it fits under any title even in brackets. */
function compact(count: number): string {
  if (count < 1000) return String(count);
  const [unit, suffix] = count < 999_500 ? [1e3, 'k'] : count < 999_500_000 ? [1e6, 'M'] : [1e9, 'G'];
  const tenths = Math.round((10 * count) / unit);
  return (tenths < 1000 ? (tenths / 10).toFixed(1) : String(Math.round(count / unit))) + suffix;
}

function coverageLine(covered: number, total: number): string {
  const tenths = total === 0 ? 0 : Math.round((1000 * covered) / total);
  // Rounding must not show 100% while any followup is uncovered.
  const share = (Math.min(tenths, covered < total ? 999 : 1000) / 10).toFixed(1);
  return `Total coverage: ${share}% (${withCommas(covered)} of ${pluralize(total, 'followup')})`;
}
