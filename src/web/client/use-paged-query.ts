import type { TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { useMemo, useState } from 'preact/hooks';
import { savedInHistory, saveInHistory } from '../routing/history-state';
import type { AnswerOptions } from './use-answer';
import { type QueryAnswer, useQuery } from './use-query';

export const PAGE_SIZE = 12;

export interface Pages {
  /** The list holds the end cursor of each page before the current page. */
  cursors: string[];
  setCursors: (cursors: string[]) => void;
}

/**
 * Runs a query that takes `$first` and `$after`, one page at a time. A retry or a new
 * set of variables starts at the first page.
 */
export function usePagedQuery<Data, Variables extends { first: number; after?: string | null }>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Omit<Variables, 'first' | 'after'>>,
  options?: AnswerOptions,
): [QueryAnswer<Data>, Pages] {
  const list = useMemo(() => print(document), [document]) + JSON.stringify(variables);
  const [, redraw] = useState<string[]>();
  const cursors = (savedInHistory(list) ?? []) as string[];
  const setCursors = (cursors: string[]) => {
    saveInHistory(list, cursors);
    redraw(cursors);
  };
  const paged = { ...variables, first: PAGE_SIZE, after: cursors.at(-1) } as Variables;
  const answer = useQuery(document, paged, options);
  const retry = () => {
    setCursors([]);
    answer.retry();
  };
  return [
    { ...answer, retry },
    { cursors, setCursors },
  ];
}
