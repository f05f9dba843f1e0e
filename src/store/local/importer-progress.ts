import { sum } from '../../model/numbers';

/** The importer prints how many nodes and relationships it has done, so a percentage needs these totals. */
export interface GraphSize {
  nodes: number;
  relationships: number;
}

/** Each long phase of the importer has a heading, a kind of thing that it counts, and a usual share of the time. */
const PHASES: [heading: string, counts: keyof GraphSize, weight: number][] = [
  ['Nodes,', 'nodes', 35],
  ['Relationships,', 'relationships', 24],
  ['Node Degrees,', 'relationships', 7],
  ['Relationship --> Relationship', 'relationships', 8],
  ['Node --> Relationship', 'nodes', 5],
  ['Relationship <-- Relationship', 'relationships', 8],
  ['Node counts', 'nodes', 7],
  ['Relationship counts', 'relationships', 6],
];
const UNITS: Partial<Record<string, number>> = { K: 1e3, M: 1e6, B: 1e9, G: 1e9 };

/**
 * Reads the importer's progress from its verbose output. Each phase prints "NAME, started", then counts such as
 * "…]4.32M", and finally "Done in".
 */
export function shareImported(output: string, size?: GraphSize): number {
  const phases = output.split(/^(?=\w.*, started \d)/m);
  const shares = PHASES.map(([heading, counts, weight]) => {
    const text = phases.find((phase) => phase.startsWith(heading)) ?? '';
    if (text.includes('Done in')) return weight;
    const count = [...text.matchAll(/\] *([\d.]+)([A-Z]?) /g)].at(-1);
    if (!count || !size) return 0;
    return weight * Math.min(1, (Number(count[1]) * (UNITS[count[2]] ?? 1)) / Math.max(1, size[counts]));
  });
  return sum(shares) / sum(PHASES.map(([, , weight]) => weight));
}
