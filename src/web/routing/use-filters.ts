import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { EVERYTHING, type GlobalFilters } from './route';

/** This context gives the current scope and window to components that have no route of their own. */
export const FiltersContext = createContext<GlobalFilters>({ scope: EVERYTHING });

export const useFilters = (): GlobalFilters => useContext(FiltersContext);
