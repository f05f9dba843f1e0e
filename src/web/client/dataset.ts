import type { ResultOf } from 'gql.tada';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { graphql } from './graphql';

export const DATASET = graphql(`
  query Dataset {
    dataset {
      name
      generated
      store
      firstTime
      lastTime
      attributes {
        id
        name
        side
        featureCount
      }
    }
  }
`);

export type Dataset = ResultOf<typeof DATASET>['dataset'];
export type Attribute = Dataset['attributes'][number];

export const DatasetContext = createContext<Dataset | undefined>(undefined);

export function useDataset(): Dataset {
  const dataset = useContext(DatasetContext);
  if (!dataset) throw new Error('A view was drawn before the dataset had loaded.');
  return dataset;
}
