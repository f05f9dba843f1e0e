import { useEffect, useState } from 'preact/hooks';
import type { RequestError } from './request';
import { withConcurrencyLimit } from './concurrency-limit';

export interface Answer<Data> {
  /** `data` answers the current question, and is undefined while that question loads. */
  data?: Data;
  /** `shown` keeps the previous answer while the next one loads, so that the layout does not jump. */
  shown?: Data;
  error?: RequestError;
  isLoading: boolean;
  retry: () => void;
}

export interface AnswerOptions {
  /**
   * A slow request waits in a queue of limited concurrency. Fields that scan the
   * whole network or prove a bound are slow.
   */
  slow?: boolean;
  skip?: boolean;
  /** A debounced request is sent only after the user has paused in typing. */
  debounce?: boolean;
}

const DEBOUNCE_MS = 150;

/**
 * Runs `load` whenever the JSON of `question` changes, and aborts the request when the
 * question changes again or the component unmounts.
 */
export function useAnswer<Data>(
  question: unknown,
  load: (signal: AbortSignal) => Promise<Data>,
  { slow, skip, debounce }: AnswerOptions = {},
): Answer<Data> {
  const [attempt, setAttempt] = useState(0);
  const [settled, settle] = useState<{ key: string; data?: Data; error?: RequestError }>();
  const key = JSON.stringify([attempt, question]);

  useEffect(() => {
    if (skip) return undefined;
    const controller = new AbortController();
    const send = () => load(controller.signal);
    const run = async () => {
      const outcome = await (slow ? withConcurrencyLimit(send) : send()).then(
        (data) => ({ data }),
        (error: RequestError) => ({ error }),
      );
      if (!controller.signal.aborted) settle({ key, ...outcome });
    };
    const timer = setTimeout(() => void run(), debounce ? DEBOUNCE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, skip]);

  const current = settled?.key === key ? settled : undefined;
  return {
    data: current?.data,
    shown: settled?.data,
    error: current?.error,
    isLoading: !current && !skip,
    retry: () => setAttempt(attempt + 1),
  };
}
