import { useState } from 'preact/hooks';
import type { InfluencerRoute } from '../routing/route';
import { Legend } from '../ui/bar';
import { Coverage, type CoverageProps } from './coverage';
import { rowsOf } from './rows';
import { Sentences } from './sentence';
import { Tree } from './tree';

export const COVERING_TITLE = 'Where the influence lies';

type CoveringProps = CoverageProps & { route: InfluencerRoute; isLiftLoading?: boolean };

/** Shows an explanation table in three forms: as a tree, as a bar of its coverage, and as sentences. */
export function CoveringTable({ route, isLiftLoading = false, ...coverage }: CoveringProps) {
  const { table, lifts } = coverage;
  const [hovered, setHovered] = useState<number>();
  const rows = rowsOf(route, table, lifts);
  const hasSide = (side: string) => table.tree.some(({ feature }) => feature.id.startsWith(`${side}.`));
  return (
    <>
      <Tree {...{ route, table, rows, hovered, setHovered, isLiftLoading }} />
      <Legend
        items={{
          ...(hasSide('user') && { user: 'About the follower' }),
          ...(hasSide('action') && { action: 'About the action' }),
          solid: 'New followups',
          pale: 'Also in an earlier row',
        }}
      />
      <Coverage {...coverage} />
      <Sentences {...{ rows, hovered, setHovered }} />
    </>
  );
}
