import type { FieldNode } from 'graphql';
import type { Analyst } from '../analysis/analyst';
import type { DatasetView } from '../analysis/dataset-view';
import type { Change } from '../store/changes/change';
import type { Snapshot } from '../store/snapshot';

/** The context gives resolvers access to the dataset for one request. */
export class Context {
  private pinned?: Promise<DatasetView>;

  constructor(
    private readonly analyst: Analyst,
    private readonly signal: AbortSignal,
    /**
     * Resolvers call this for each list whose length no argument bounds. If it returns false, the whole answer will
     * be refused, so the resolver can return an empty list.
     */
    readonly chargeForList: (field: readonly FieldNode[], length: number) => boolean,
    /** This is the dataset's current snapshot, if the request has already fetched it from the store. */
    private current?: Promise<Snapshot>,
  ) {}

  /** All fields of a query share one view, and so one version. The view is made late, as introspection needs none. */
  readonly view = (): Promise<DatasetView> => (this.pinned ??= this.analyst.read(this.signal, this.current));

  /** Returns the view only if some field has asked for it. */
  get usedView(): Promise<DatasetView> | undefined {
    return this.pinned;
  }

  /** Fields after a change get a new view, so that no loader answers with data from before the change. */
  readonly change = (change: Change): Promise<DatasetView> => {
    this.pinned = this.current = undefined;
    return this.analyst.change(change, this.signal);
  };
}
