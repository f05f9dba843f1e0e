import { printable } from '../model/terminal-text';
import type { StoredSettings } from '../store/snapshot';
import { type LiftMedians, liftMedians } from './lift-medians';
import { type HoldoutMedians, holdoutMedians, mediansAgainst, type SettingMedians } from './medians';
import type { Study } from './study';

export interface PeakMemory {
  loadedBytes: number;
  finishedBytes: number;
}

/** A report is a study's raw trials with their medians. The CSV files, the charts and the summary are made from it. */
export interface StudyReport extends Study {
  dataset: StoredSettings;
  /** The label is the dataset's name, followed by "(generated)" if the data is not real. */
  label: string;
  against: Record<'k' | 'l', SettingMedians[]>;
  heldOut: HoldoutMedians[];
  lifts: LiftMedians[];
  peakMemory: PeakMemory;
}

export function studyReportOf(study: Study, dataset: StoredSettings, peakMemory: PeakMemory): StudyReport {
  const needsMark = dataset.generated && !dataset.name.endsWith('(generated)');
  return {
    ...study,
    dataset,
    label: printable(needsMark ? `${dataset.name} (generated)` : dataset.name),
    against: { k: mediansAgainst('k', study.trials), l: mediansAgainst('l', study.trials) },
    heldOut: holdoutMedians(study.holdout?.trials ?? []),
    lifts: liftMedians(study.holdout?.lifts ?? []),
    peakMemory,
  };
}
