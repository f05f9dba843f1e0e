/** `gain` counts the followups that this row covers and no earlier row does. */
export interface PickedRow {
  features: number[];
  gain: number;
}

export function totalGain(picks: PickedRow[]): number {
  return picks.reduce((sum, pick) => sum + pick.gain, 0);
}

/** Orders two ascending lists of features as a dictionary would, which settles ties between rows. */
export function compareRows(one: number[], other: number[]): number {
  const at = one.findIndex((feature, place) => feature !== other[place]);
  return at < 0 ? 0 : one[at] - other[at];
}

export function featuresOfPicks(picks: PickedRow[]): number[][] {
  return picks.map((pick) => pick.features);
}
