import { useDataset } from '../client/dataset';
import { useAnswer } from '../client/use-answer';
import { Link } from '../routing/navigation';
import { toYourData } from '../routing/route';
import { useBaseline, useFilters } from '../routing/use-filters';
import { pluralize } from '../text/numbers';
import { Empty, ErrorMessage } from '../ui/states';
import type { SettingsProps } from './table-controls';

type HasRows = (l: number, signal: AbortSignal) => Promise<boolean>;

/** Returns the greatest row length, up to `l`, for which the table has any rows, or 0 if no length gives rows. */
export async function longestRows(l: number, hasRows: (l: number) => Promise<boolean>): Promise<number> {
  return l === 0 || (await hasRows(l)) ? l : longestRows(l - 1, hasRows);
}

/**
 * Explains why a set of followups gave no rows. It suggests a shorter row length only
 * after checking that this length gives rows.
 */
export function NoRows({
  settings,
  onChange,
  question,
  hasRows,
}: SettingsProps & { question: unknown; hasRows: HasRows }) {
  const { l, attributes, algorithm } = settings;
  const filters = useFilters();
  const baseline = useBaseline();
  const hasNoAttributes = useDataset().attributes.length === 0;
  const longest = useAnswer(question, (signal) => longestRows(l - 1, (shorter) => hasRows(shorter, signal)), {
    skip: hasNoAttributes || algorithm === 'DISTINCTIVE',
  });
  const { data: length } = longest;
  if (hasNoAttributes) {
    return (
      <Empty title="This dataset has no attributes to explain with">
        <p>
          Add a table of users or actions with columns such as age or genre, and{' '}
          <Link to={toYourData(filters)}>load the data again</Link>.
        </p>
      </Empty>
    );
  }
  const title =
    algorithm === 'DISTINCTIVE'
      ? `Nothing sets these followups apart from the ${baseline}’s`
      : `No followup here has ${pluralize(l, 'feature')} left to explain it with`;
  return (
    <div aria-busy={longest.isLoading}>
      <Empty title={title}>
        {!!length && (
          <button class="button" onClick={() => onChange({ ...settings, l: length })}>
            Try {pluralize(length, 'feature')} per row
          </button>
        )}
        {attributes && (
          <button class="button" onClick={() => onChange({ ...settings, attributes: undefined })}>
            Use all attributes
          </button>
        )}
        {length === 0 && !attributes && (
          <p>This is as far as the features go. The followers and actions can still be listed.</p>
        )}
        <ErrorMessage answer={longest} />
      </Empty>
    </div>
  );
}
