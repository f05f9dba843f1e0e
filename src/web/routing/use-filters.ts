import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { EVERYTHING, type GlobalFilters, isNarrowed } from './route';

/** This context gives the current scope and window to components that have no route of their own. */
export const FiltersContext = createContext<GlobalFilters>({ scope: EVERYTHING });

export const useFilters = (): GlobalFilters => useContext(FiltersContext);

/** Names the followups with which the page compares an influencer's. A scope narrows them as it narrows the rest. */
export function useBaseline(): 'network' | 'audience' | 'scope' {
  const { scope } = useFilters();
  if (!isNarrowed(scope)) return 'network';
  return scope.features.length + scope.anyOf.length + scope.noneOf.length > 0 ? 'audience' : 'scope';
}
