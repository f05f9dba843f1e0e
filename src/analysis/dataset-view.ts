import { cellsLoader } from './loaders/cells';
import { chainsLoader } from './loaders/chains';
import { creditLoader, crowdLoader, networkCountsLoader, timingLoader } from './loaders/figures';
import { RequestWork } from './work/request-work';

/** A view is one request's access to one version of the dataset. Its loaders batch the request's questions. */
export class DatasetView extends RequestWork {
  readonly cells = cellsLoader(this);
  readonly networkCounts = networkCountsLoader(this);
  readonly timing = timingLoader(this);
  readonly credits = creditLoader(this);
  readonly crowds = crowdLoader(this);
  readonly chains = chainsLoader(this);

  /** A long job takes a new view of the same version for each batch, so that earlier batches' data can be freed. */
  forBatch(network = this.network): DatasetView {
    const { shared, snapshot, signal, cache, scheduler } = this;
    return new DatasetView(shared, snapshot, signal, cache.forNextBatch(), scheduler, network);
  }
}
