import type { DatasetView } from '../../analysis/dataset-view';
import type { ScopeRequest } from '../../analysis/find-scope';
import type { Ranking } from '../../cascades/ranking';
import type { Scope } from '../../cascades/scope';
import type { Algorithm } from '../../explain/mine';
import type { Progress } from '../../model/progress';
import type { Micros } from '../../model/tables';

/** A request says what to publish, with the ids and options that the user gave. */
export interface PublishRequest {
  scope: ScopeRequest;
  windowSeconds?: number;
  top: number;
  k: number;
  l: number;
  algorithms: readonly Algorithm[];
}

/** A question is a request that has been resolved against one version of the dataset. */
export interface PublishQuestion {
  view: DatasetView;
  request: PublishRequest;
  scope: Scope;
  window: Micros;
  ranking: Ranking;
  progress: Progress;
  /** The functions that make rows add their advice for the user to this list. */
  advice: string[];
}
