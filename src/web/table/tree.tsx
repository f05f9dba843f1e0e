import { MIN_FOLLOWUPS_FOR_LIFT } from '../evidence/distinctive';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerRoute, toRow } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { featureName, featuresTitle, idsOf } from '../text/names';
import { count, lift } from '../text/numbers';
import { Bar } from '../ui/bar';
import { FeatureChips } from '../ui/chips';
import { WideTable } from '../ui/wide-table';
import { rowKey, type Table } from './queries';
import { hoverHandlers, type Row, type RowsProps } from './rows';
import './tree.css';

/** A cell's `features` are its own feature and the features of the cells to its left. */
type Cell = Table['tree'][number] & { features: string[] };

interface Line {
  /** The list holds only the cells that start on this line. The cells to their left span down from earlier lines. */
  cells: Cell[];
  position: number;
}

function linesOf({ tree, rows }: Table): Line[] {
  const keys = rows.map(rowKey);
  const lines: Line[] = [];
  let cells: Cell[] = [];
  let features: string[] = [];
  for (const node of tree) {
    features = [...features.slice(0, node.depth), node.feature.id];
    cells.push({ ...node, features });
    if (!node.row) continue;
    const position = keys.indexOf(rowKey(node.row));
    // The RANDOM algorithm can draw the same row twice, so a matched key is cleared to
    // let the next copy find its own position.
    keys[position] = '';
    lines.push({ cells, position });
    cells = [];
  }
  return lines;
}

interface CellProps {
  route: InfluencerRoute;
  cell: Cell;
  /** The tree has one column for each feature of its longest row. */
  columns: number;
  isHighlighted: boolean;
}

/**
 * A cell that spans several rows links to the features that those rows share. A
 * click on any other cell opens the cell's row.
 */
function FeatureCell({ route, cell, columns, isHighlighted }: CellProps) {
  const { side, attribute, value } = featureName(cell.feature.id);
  const content = (
    <>
      <span class="tree-attribute">{attribute}</span> {value}
    </>
  );
  return (
    <td
      class={`tree-cell side-${side}${isHighlighted ? ' highlighted' : ''}`}
      rowSpan={cell.rowSpan}
      colSpan={cell.row ? columns - cell.depth : undefined}
    >
      {cell.rowSpan > 1 ? (
        <Link to={toRow(route, cell.features.toSorted())} title={`Open ${featuresTitle(cell.features)}`}>
          {content}
        </Link>
      ) : (
        content
      )}
    </td>
  );
}

/**
 * More feature columns than this would push the counts off the screen or the paper,
 * so longer rows are shown as chips instead.
 */
const MAX_COLUMNS = 4;

function Lift({ row }: { row: Row }) {
  if (row.lift === undefined) return <span class="muted">…</span>;
  if (row.followupCount >= MIN_FOLLOWUPS_FOR_LIFT) return <>{lift(row.lift)}</>;
  return (
    <span class="note" title={`A lift says little on fewer than ${MIN_FOLLOWUPS_FOR_LIFT} followups`}>
      too few
    </span>
  );
}

type TreeProps = RowsProps & { route: InfluencerRoute; table: Table; isLiftLoading: boolean };

export function Tree({ route, table, rows, hovered, setHovered, isLiftLoading }: TreeProps) {
  const { header } = table;
  const baseline = useBaseline();
  const lines = linesOf(table);
  const highlightedLine = lines.findIndex(({ position }) => position === hovered);
  const max = Math.max(...rows.map((row) => row.followupCount));
  const longest = Math.max(...rows.map((row) => row.features.length));
  const isListed = longest > MAX_COLUMNS;
  const columns = isListed ? 1 : longest;
  return (
    <WideTable label="Explanations" kind="tree">
      <thead>
        <tr>
          <th colSpan={columns}>Followups with all of</th>
          <th class="number wide-only">Row</th>
          <th class="number wide-only" title="The influencer’s actions that have the row’s action features">
            Actions <small>of {count(header.actionCount)}</small>
          </th>
          <th
            class="number wide-only"
            title="The influencer’s followers who have the row’s follower features"
          >
            Followers <small>of {count(header.followerCount)}</small>
          </th>
          <th class="number tree-followups">
            Followups <small>of {count(header.followupCount)}</small>
          </th>
          <th class="number wide-only" title="Followups that no row with a lower number has">
            New
          </th>
          <th
            class="number wide-only"
            title={`Above 1×, the row is more typical of this influencer than of the whole ${baseline}`}
          >
            Lift <small>vs {baseline}</small>
          </th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ cells, position }, line) => {
          const row = rows[position];
          return (
            <tr
              key={line}
              class={line === highlightedLine ? 'opens highlighted' : 'opens'}
              onClick={rowClick(row.to)}
              {...hoverHandlers(setHovered, position)}
            >
              {isListed && (
                <td class="listed-features">
                  <FeatureChips ids={idsOf(row.features)} />
                </td>
              )}
              {!isListed &&
                cells.map((cell) => (
                  <FeatureCell
                    key={cell.depth}
                    {...{ route, cell, columns }}
                    isHighlighted={highlightedLine >= line && highlightedLine < line + cell.rowSpan}
                  />
                ))}
              <td class="number wide-only">
                <span class="position">{position + 1}</span>
              </td>
              <td class="number wide-only">{count(row.actionCount)}</td>
              <td class="number wide-only">{count(row.followerCount)}</td>
              <td class="number tree-followups">
                <Link
                  to={row.to}
                  aria-label={`${count(row.followupCount)} followups: open ${featuresTitle(idsOf(row.features))}`}
                >
                  {count(row.followupCount)}
                </Link>
                <Bar value={row.followupCount} solid={row.newFollowupCount} max={max} />
              </td>
              <td class="number wide-only">{count(row.newFollowupCount)}</td>
              <td class="number wide-only" aria-busy={isLiftLoading}>
                <Lift row={row} />
              </td>
            </tr>
          );
        })}
      </tbody>
    </WideTable>
  );
}
