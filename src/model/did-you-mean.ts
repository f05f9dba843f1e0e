import { distance } from 'fastest-levenshtein';

/** Gives a sentence for an error message that names the closest candidate, or '' if none is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const wanted = word.toLowerCase();
  let fewestEdits = Math.min(Math.ceil(wanted.length / 3), 4);
  let best: string | null = null;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > fewestEdits) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < fewestEdits || (edits === fewestEdits && (best === null || candidate < best))) {
      fewestEdits = edits;
      best = candidate;
    }
  }
  return best === null ? '' : ` Did you mean "${best}"?`;
}
