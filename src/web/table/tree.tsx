import { Link, rowClick } from '../routing/navigation';
import { featureName, featuresTitle, idsOf } from '../text/names';
import { count, lift } from '../text/numbers';
import { Bar } from '../ui/bar';
import { WideTable } from '../ui/wide-table';
import { rowKey, type Table } from './queries';
import { pointing, type RowsProps } from './rows';
import './tree.css';

interface Line {
  /** The cells that start on this line; those to their left span down from above. */
  cells: Table['tree'];
  position: number;
}

function linesOf({ tree, rows }: Table): Line[] {
  const keys = rows.map(rowKey);
  const lines: Line[] = [];
  let cells: Table['tree'] = [];
  for (const node of tree) {
    cells.push(node);
    if (!node.row) continue;
    const position = keys.indexOf(rowKey(node.row));
    // RANDOM can draw the same row twice, and each copy has a line of its own.
    keys[position] = '';
    lines.push({ cells, position });
    cells = [];
  }
  return lines;
}

function FeatureCell({ node, isLit }: { node: Table['tree'][number]; isLit: boolean }) {
  const { side, attribute, value } = featureName(node.feature.id);
  // A cell that spans several rows stands for none of them.
  const keepClick = node.rowSpan > 1 ? (click: Event) => click.stopPropagation() : undefined;
  return (
    <td class={`tree-cell side-${side}${isLit ? ' lit' : ''}`} rowSpan={node.rowSpan} onClick={keepClick}>
      <span class="tree-attribute">{attribute}</span> {value}
    </td>
  );
}

export function Tree({
  table,
  rows,
  pointed,
  point,
  isLiftLoading,
}: RowsProps & { table: Table; isLiftLoading: boolean }) {
  const { header } = table;
  const lines = linesOf(table);
  const litLine = lines.findIndex(({ position }) => position === pointed);
  const most = Math.max(...rows.map((row) => row.followupCount));
  return (
    <WideTable label="Explanations" kind="tree">
      <thead>
        <tr>
          <th colSpan={rows[0].features.length}>Followups with all of</th>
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
          <th class="number">
            Followups <small>of {count(header.followupCount)}</small>
          </th>
          <td class="bar-cell wide-only" />
          <th class="number wide-only" title="Followups that no row with a lower number has">
            New
          </th>
          <th
            class="number wide-only"
            title="Above 1×, the row is more typical of this influencer than of the whole network"
          >
            Lift <small>vs network</small>
          </th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ cells, position }, line) => {
          const row = rows[position];
          const bar = <Bar value={row.followupCount} solid={row.newFollowupCount} most={most} />;
          return (
            <tr
              key={line}
              class={line === litLine ? 'opens lit' : 'opens'}
              onClick={rowClick(row.to)}
              {...pointing(point, position)}
            >
              {cells.map((node) => (
                <FeatureCell
                  key={node.depth}
                  node={node}
                  isLit={litLine >= line && litLine < line + node.rowSpan}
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
                {bar}
              </td>
              <td class="wide-only">{bar}</td>
              <td class="number wide-only">{count(row.newFollowupCount)}</td>
              <td class="number wide-only" aria-busy={isLiftLoading}>
                {row.lift === undefined ? <span class="muted">…</span> : lift(row.lift)}
              </td>
            </tr>
          );
        })}
      </tbody>
    </WideTable>
  );
}
