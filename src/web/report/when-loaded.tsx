import { render, type VNode } from 'preact';
import { type Dataset, DatasetContext } from '../client/dataset';
import type { GlobalFilters } from '../routing/route';
import { FiltersContext } from '../routing/use-filters';

/** Mounts panels that load their own data, waits until they have it, and returns a still copy for a report. */
export async function whenLoaded(panels: VNode, filters: GlobalFilters, dataset: Dataset): Promise<VNode> {
  const host = Object.assign(document.createElement('div'), { className: 'stack' });
  render(
    <DatasetContext.Provider value={dataset}>
      <FiltersContext.Provider value={filters}>{panels}</FiltersContext.Provider>
    </DatasetContext.Provider>,
    host,
  );
  await new Promise<void>((resolve) => {
    const check = () => host.querySelector('[aria-busy="true"]') ?? resolve();
    new MutationObserver(check).observe(host, { subtree: true, childList: true, attributes: true });
    check();
  });
  const copy = host.cloneNode(true) as HTMLElement;
  render(null, host);
  const failure = copy.querySelector('[role="alert"] strong');
  if (failure) throw new Error(failure.textContent);
  // The report is rendered separately and numbers its own ids from the start, so the copy's ids could clash with them.
  for (const panel of copy.querySelectorAll('section[aria-labelledby]')) {
    panel.removeAttribute('aria-labelledby');
    panel.querySelector('h2')?.removeAttribute('id');
  }
  return <div ref={(frame) => frame?.append(copy)} />;
}
