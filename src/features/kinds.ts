import type { AttributeSetting } from '../model/attribute-setting';
import { formatTime, parseIsoTime } from '../model/iso-time';
import { parseNumber } from '../model/values';

/**
 * An attribute's kind says how its values become features. `cuts` are the boundaries between ranges of numbers or
 * dates. With no cuts, each number or date is a feature of its own.
 */
export type AttributeKind =
  { kind: 'category' | 'ignore' | 'age' } | { kind: 'integer' | 'decimal' | 'date'; cuts: number[] };

/** The keys are attribute ids, such as "user.age". */
export type AttributeKinds = Record<string, AttributeKind>;

const AGE_CUTS = [18, 25, 35, 45, 50, 56];

/** "NA" means missing only in a column of numbers or dates. Elsewhere it may be Namibia's code. */
export const NOT_AVAILABLE = 'NA';

export const parserOf = (kind: AttributeKind['kind']) => (kind === 'date' ? parseIsoTime : parseNumber);

export function fitsKind({ kind = 'category' }: AttributeSetting, text: string): boolean {
  if (kind === 'category' || kind === 'ignore' || text === NOT_AVAILABLE) return true;
  return parserOf(kind)(text) !== null;
}

/** Returns a function from a cell to its feature's label, such as from "27" to "25-34", or to null for no feature. */
export function labeller(kind: AttributeKind): (text: string) => string | null {
  if (kind.kind === 'category') return (text) => text;
  if (kind.kind === 'ignore') return () => null;
  const cuts = 'cuts' in kind ? kind.cuts : AGE_CUTS;
  const labels = rangeLabels(kind.kind, cuts);
  const parse = parserOf(kind.kind);
  return (text) => {
    const value = parse(text);
    if (value === null) return null;
    return cuts.length === 0 ? text : labels[cuts.findLastIndex((cut) => cut <= value) + 1];
  };
}

function rangeLabels(kind: AttributeKind['kind'], cuts: number[]): string[] {
  const write = kind === 'date' ? (time: number) => formatTime(time).replace('T00:00:00Z', '') : String;
  const whole = kind === 'integer' || kind === 'age';
  const between = (low: number, high: number) =>
    whole ? `${low}-${high - 1}` : `${write(low)}..${write(high)}`;
  return [
    ...cuts.map((cut, i) => (i === 0 ? `<${write(cut)}` : between(cuts[i - 1], cut))),
    ...cuts.slice(-1).map((cut) => `${write(cut)}+`),
  ];
}
