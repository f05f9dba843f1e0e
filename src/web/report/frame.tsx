import type { ComponentChildren } from 'preact';
import { type Dataset, DatasetContext } from '../client/dataset';
import { CAVEAT } from '../evidence/caveat';
import type { GlobalFilters, Scope } from '../routing/route';
import { FiltersContext } from '../routing/use-filters';
import { scopeInWords } from '../scope/scope-words';
import { day, exactDuration } from '../text/times';

export interface Report {
  title: string;
  /** The footer lists these settings, so that a reader can reproduce the report's numbers. */
  settings: Record<string, string>;
  /** The figures cover this scope, where that is not the scope of the report's address. */
  scope?: Scope;
  content: ComponentChildren;
}

export function ReportFrame({
  report,
  filters,
  dataset,
}: {
  report: Report;
  filters: GlobalFilters;
  dataset: Dataset;
}) {
  const { name, version, generated, firstTime, lastTime } = dataset;
  const facts = {
    Dataset: firstTime && lastTime ? `${name}, from ${day(firstTime)} to ${day(lastTime)}` : name,
    Version: version,
    'Test window': exactDuration(filters.windowSeconds ?? dataset.windowSeconds),
    ...report.settings,
  };
  return (
    <DatasetContext.Provider value={dataset}>
      <main class="report stack">
        <header>
          <p class="note">
            Proxi report of {day(new Date().toISOString())} on {name}
            {generated && ', whose data is all made up'}
          </p>
          <h1>{report.title}</h1>
          <p>Scope: {scopeInWords(report.scope ?? filters.scope)}.</p>
        </header>
        <FiltersContext.Provider value={filters}>{report.content}</FiltersContext.Provider>
        <footer class="note">
          <p>{CAVEAT}</p>
          <dl>
            {Object.entries(facts).map(([term, text]) => (
              <div key={term}>
                <dt>{term}</dt>
                <dd>{text}</dd>
              </div>
            ))}
          </dl>
        </footer>
      </main>
    </DatasetContext.Provider>
  );
}
