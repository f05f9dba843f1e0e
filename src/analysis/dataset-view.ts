import { cellsLoader } from './loaders/cells';
import { chainsLoader } from './loaders/chains';
import { creditLoader, crowdLoader, networkCountsLoader, timingLoader } from './loaders/figures';
import { RequestWork } from './work/request-work';

/** One request's view of one version of the dataset, with the loaders that batch its questions. */
export class DatasetView extends RequestWork {
  readonly cells = cellsLoader(this);
  readonly networkCounts = networkCountsLoader(this);
  readonly timing = timingLoader(this);
  readonly credits = creditLoader(this);
  readonly crowds = crowdLoader(this);
  readonly chains = chainsLoader(this);

  /** A long job takes a new view of the same version for each batch, so that it does not keep all that it has read. */
  forBatch(network = this.network): DatasetView {
    const { shared, snapshot, signal, cache, scheduler } = this;
    return new DatasetView(shared, snapshot, signal, cache.forNextBatch(), scheduler, network);
  }
}
