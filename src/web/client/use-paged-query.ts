import type { TadaDocumentNode } from 'gql.tada';
import { useState } from 'preact/hooks';
import { type Answer, type QueryOptions, useQuery } from './use-query';

export const PAGE_SIZE = 12;

export interface Pages {
  /** One for each page before this one. */
  cursors: string[];
  turnTo: (cursors: string[]) => void;
}

/** A query that takes `$first` and `$after`. Other variables, or a retry, lead back to the first page. */
export function usePagedQuery<Data, Variables extends { first: number; after?: string | null }>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Omit<Variables, 'first' | 'after'>>,
  options?: QueryOptions,
): [Answer<Data>, Pages] {
  const list = JSON.stringify(variables);
  const [turned, setTurned] = useState({ list, cursors: [] as string[] });
  const cursors = turned.list === list ? turned.cursors : [];
  const turnTo = (cursors: string[]) => setTurned({ list, cursors });
  const paged = { ...variables, first: PAGE_SIZE, after: cursors.at(-1) } as Variables;
  const answer = useQuery(document, paged, options);
  const retry = () => {
    turnTo([]);
    answer.retry();
  };
  return [
    { ...answer, retry },
    { cursors, turnTo },
  ];
}
