/** One search for explanations may take this many steps. A step costs about as much as reading one feature. */
export const DEFAULT_SEARCH_BUDGET = 2_000_000_000;
