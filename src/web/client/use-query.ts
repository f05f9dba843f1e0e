import type { TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { ask, type Request, type RequestError } from './request';
import { inSlowLane } from './slow-lane';

export interface Answer<Data> {
  request: Request;
  /** The answer to the present variables. */
  data?: Data;
  /** The same, or while that loads the one before, so that the view does not jump. */
  shown?: Data;
  error?: RequestError;
  isLoading: boolean;
  retry: () => void;
}

export interface QueryOptions {
  /** For fields that need a pass over the whole network, or a proof. */
  slow?: boolean;
  skip?: boolean;
  /** Waits for a pause in the user's typing. */
  typed?: boolean;
}

const TYPING_PAUSE_MS = 150;

/** Asks again when the variables change, and aborts a request as soon as nothing shows its answer. */
export function useQuery<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { slow, skip, typed }: QueryOptions = {},
): Answer<Data> {
  const request = { query: useMemo(() => print(document), [document]), variables };
  const [attempt, setAttempt] = useState(0);
  const [settled, settle] = useState<{ key: string; data?: Data; error?: RequestError }>();
  const key = JSON.stringify([attempt, variables]);

  useEffect(() => {
    if (skip) return undefined;
    const controller = new AbortController();
    const send = () => ask<Data>(request, controller.signal);
    const run = async () => {
      const outcome = await (slow ? inSlowLane(send) : send()).then(
        (data) => ({ data }),
        (error: RequestError) => ({ error }),
      );
      if (!controller.signal.aborted) settle({ key, ...outcome });
    };
    const timer = setTimeout(() => void run(), typed ? TYPING_PAUSE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, skip]);

  const current = settled?.key === key ? settled : undefined;
  return {
    request,
    data: current?.data,
    shown: settled?.data,
    error: current?.error,
    isLoading: !current && !skip,
    retry: () => setAttempt(attempt + 1),
  };
}
