import { readOut, timesOfSeeds } from '../../campaign/readout';
import { cellsOfInfluencers } from '../../cascades/cells';
import { cellsOfGroup, countByMember } from '../../cascades/group-reach';
import { countInNetwork } from '../../cascades/network-share';
import { addFollowups, findAlternatives, rankCounted, rankEveryone } from '../../cascades/ranking';
import { findTargets, listReach, summarizeReach } from '../../cascades/upstream';
import { pickSeeds } from '../../cascades/seeds';
import { distribution } from '../../statistics/distribution';
import { inListOrder, summarizeChains, pickFollowups, tallyKeys, timelineOfCells } from '../listing';
import { countRows } from '../count-rows';
import { boundSelection, distinguishSelection, explainSelection } from '../mining';
import { narrowFollowups, selectPlaces, selectFollowups } from '../selection';
import { breakDown } from '../breakdown';
import { countShared, indexFollowups } from '../shared-followups';
import { groupRows } from '../../model/ordering';
import { traceChains } from '../../cascades/evidence';
import { usersWith } from '../../cascades/network';
import { activityOfEveryone, periodOfEvents } from '../../cascades/activity';
import { busyPeriodOf } from '../../cascades/busy-period';
import { countDirectFollowups, countRecorded } from '../../cascades/direct-counts';
import { cubeOfNetwork } from '../../cascades/weighted-cube';
import { coverageOfCube } from '../../explain/search/open-cube';
import { addTimings, testEveryone } from '../../statistics/test-everyone';
import { testSets } from '../../statistics/test-sets';
import { timeStepOf } from '../../statistics/time-step';
import { chooseCandidates } from '../candidate-order';
import { summarizeInfluencers } from '../influencer-summaries';
import { indexEventsByUser } from '../../cascades/user-events';
import { findNamedByStrangers, haveSameCrowd } from '../../statistics/cautions';
import { creditOfGroup, creditOfSets, estimateCredit, weighFollowups } from '../../statistics/credit-sums';
import { forecastEveryone } from '../../campaign/forecast';
import { makePlan } from '../../campaign/plan';
import { taskHandler } from '../../runtime/thread-pool';

/** One thread at a time adds the results of a pass to these sums, which lie in shared memory and start as zeros. */
export interface SharedSums {
  memory: SharedArrayBuffer;
  /**
   * This counter rises whenever a task starts adding to the sums. A count that is too high shows that a task was
   * retried after its worker died, and so may have been added twice.
   */
  begun: Uint32Array;
}

/** Wraps a task that adds to sums in shared memory, so that each start of the task raises the `begun` counter. */
const addingPart =
  <Args extends unknown[]>(add: (memory: SharedArrayBuffer, ...args: Args) => void) =>
  ({ memory, begun }: SharedSums, ...args: Args): void => {
    begun[0]++;
    add(memory, ...args);
  };

/** This table lists all work that may take long. Each task is a pure function or a part of a `spreadPass`. */
const tasks = {
  addFollowups: addingPart(addFollowups),
  rankCounted,
  distribution,
  countInNetwork,
  cellsOfInfluencers,
  cellsOfGroup,
  countByMember,
  pickSeeds,
  findAlternatives,
  explainSelection,
  boundSelection,
  countRows,
  inListOrder,
  pickFollowups,
  selectFollowups,
  selectPlaces,
  narrowFollowups,
  breakDown,
  tallyKeys,
  groupRows,
  traceChains,
  indexFollowups,
  countShared,
  usersWith,
  periodOfEvents,
  busyPeriodOf,
  activityOfEveryone,
  countDirectFollowups,
  countRecorded,
  summarizeChains,
  timelineOfCells,
  timeStepOf,
  testSets,
  addTimings: addingPart(addTimings),
  testEveryone,
  chooseCandidates,
  cubeOfNetwork,
  coverageOfCube,
  distinguishSelection,
  summarizeInfluencers,
  indexEventsByUser,
  haveSameCrowd,
  findNamedByStrangers,
  creditOfSets,
  creditOfGroup,
  estimateCredit,
  weighFollowups,
  findTargets,
  rankEveryone,
  summarizeReach,
  listReach,
  forecastEveryone,
  makePlan,
  timesOfSeeds,
  readOut,
};

export type Tasks = typeof tasks;
export type TaskName = keyof Tasks;

export const runTask = <Name extends TaskName>(name: Name, args: unknown[]) =>
  (tasks[name] as (...args: unknown[]) => unknown)(...args) as ReturnType<Tasks[Name]>;

// Each worker thread loads this file, and calls its default export.
export default taskHandler(tasks);
