import type { TableSettings } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { count, pluralize, percent } from '../text/numbers';
import { Bar } from '../ui/bar';
import type { Lifts, Table } from './queries';
import './coverage.css';

export interface CoverageProps {
  table: Table;
  /** The lifts are undefined until their request has finished. */
  lifts: Lifts | undefined;
  settings: TableSettings;
  upperBound?: number;
  isProving?: boolean;
}

// If the influencer's coverage exceeds the network's by less than this share, the rows
// say nothing special about the influencer.
const ALIKE = 0.05;

export function Coverage({
  table,
  lifts,
  settings: { k, l, algorithm },
  upperBound,
  isProving,
}: CoverageProps) {
  const { coverage, coveredCount, header } = table;
  const baseline = useBaseline();
  const rivals = `${k === 1 ? 'row' : `${k} rows`} of ${algorithm === 'DISTINCTIVE' ? 'any length' : pluralize(l, 'feature')}`;
  const verdict = (bound: number) =>
    bound === coveredCount
      ? `Proved best: no ${rivals} can cover more.`
      : `Proved limit: no ${rivals} can cover more than ${count(bound)} (${percent(bound / header.followupCount)}).`;
  return (
    <div class="coverage" role="group" aria-label="Coverage">
      <p>
        <strong>{percent(coverage)} covered</strong>{' '}
        <span>
          {count(coveredCount)} of {pluralize(header.followupCount, 'followup')}
        </span>
      </p>
      <p class="note" aria-busy={isProving}>
        {upperBound !== undefined && (
          <>
            <span class="swatch swatch-mark" />
            {verdict(upperBound)}
          </>
        )}
        {isProving && 'Working out the most that any rows could cover…'}
      </p>
      <Bar value={coveredCount} max={header.followupCount} mark={upperBound} />
      {lifts && (
        <>
          <p class="coverage-network">
            The same rows cover {percent(lifts.networkCoverage)} of the whole {baseline}’s followups
            {coverage - lifts.networkCoverage < ALIKE && lifts.networkCoverage > 0.5
              ? ', so this coverage is true of almost anybody.'
              : '.'}
          </p>
          <Bar value={lifts.networkCoverage} solid={0} max={1} />
        </>
      )}
    </div>
  );
}
