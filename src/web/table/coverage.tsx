import type { TableSettings } from '../routing/route';
import { count, counted, percent } from '../text/numbers';
import { Bar } from '../ui/bar';
import type { Table } from './queries';
import './coverage.css';

interface CoverageProps {
  table: Table;
  settings: TableSettings;
  upperBound: number | undefined;
  isProving: boolean;
}

export function Coverage({ table, settings: { k, l }, upperBound, isProving }: CoverageProps) {
  const { coverage, coveredCount, header } = table;
  const rivals = `${k === 1 ? 'row' : `${k} rows`} of ${counted(l, 'feature')}`;
  const verdict = (bound: number) =>
    bound === coveredCount
      ? `Proved best: no ${rivals} can cover more.`
      : `Proved limit: no ${rivals} can cover more than ${count(bound)} (${percent(bound / header.followupCount)}).`;
  return (
    <div class="coverage" role="group" aria-label="Coverage">
      <p>
        <strong>{percent(coverage)} covered</strong>{' '}
        <span>
          {count(coveredCount)} of {counted(header.followupCount, 'followup')}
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
      <Bar value={coveredCount} most={header.followupCount} mark={upperBound} />
    </div>
  );
}
