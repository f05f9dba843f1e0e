import DataLoader from 'dataloader';
import type { ChainEnds } from '../../cascades/evidence';
import { cascadeOf } from '../../cascades/projection';
import { sum } from '../../model/numbers';
import type { RequestWork } from '../work/request-work';

// Tracing a chain sorts each event's children and keeps a link for each, which costs about this many steps per arc.
const STEPS_PER_ARC = 20;

/** Traces the shortest chains of all the followups that a request asks about together. */
export function chainsLoader({ snapshot, scheduler }: RequestWork) {
  const stepsFor = ({ action }: ChainEnds) => {
    const cascade = cascadeOf(snapshot.projection, action);
    if (!cascade) return 0;
    const { block, from, to } = cascade;
    return to - from + STEPS_PER_ARC * (block.arcStart[to] - block.arcStart[from]);
  };
  return new DataLoader(
    (followups: readonly ChainEnds[]) =>
      scheduler.bySize(sum(followups.map(stepsFor)), 'traceChains', snapshot.network, followups),
    { cache: false },
  );
}
