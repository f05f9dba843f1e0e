export const KIND_NAMES = ['category', 'ignore', 'age', 'integer', 'decimal', 'date'] as const;

/** This is what dataset.json may say about how one attribute's values become features. */
export interface AttributeSetting {
  kind?: (typeof KIND_NAMES)[number];
  ranges?: number;
  /** The boundaries between ranges ascend, and dates are in microseconds. An empty list makes each value a feature. */
  cuts?: number[];
}
