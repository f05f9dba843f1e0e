import type { ResultOf } from 'gql.tada';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { graphql } from './graphql';

export const DATASET_FACTS = graphql(`
  fragment DatasetFacts on Dataset {
    name
    version
    generated
    store
    currency
    value
    firstTime
    lastTime
    busyUntil
    recentSince
    windowSeconds
    timeStepSeconds
    suggestedWindowSeconds
    attributes {
      id
      name
      side
      featureCount
    }
  }
`);

export const DATASET = graphql(
  `
    query Dataset {
      dataset {
        ...DatasetFacts
      }
    }
  `,
  [DATASET_FACTS],
);

export type Dataset = ResultOf<typeof DATASET_FACTS>;
export type Attribute = Dataset['attributes'][number];

export const DatasetContext = createContext<Dataset | undefined>(undefined);

export function useDataset(): Dataset {
  const dataset = useContext(DatasetContext);
  if (!dataset) throw new Error('A view was drawn before the dataset had loaded.');
  return dataset;
}
