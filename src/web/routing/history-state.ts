import { useEffect, useState } from 'preact/hooks';

// The page saves some state in the browser's history entry, so that the Back button finds a view as it was left.

const saved = () => (history.state ?? {}) as Partial<Record<string, unknown>>;

export const savedInHistory = (key: string): unknown => saved()[key];

export const saveInHistory = (key: string, value: unknown): void =>
  history.replaceState({ ...saved(), [key]: value }, '');

/** Works like `useState`, and also restores the value when the user comes back to the view. */
export function useHistoryState<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState((savedInHistory(key) ?? initial) as Value);
  // A change of settings opens a new history entry, so the value is checked after every render.
  useEffect(() => {
    if ((savedInHistory(key) ?? initial) !== value) saveInHistory(key, value);
  });
  return [value, setValue];
}

export const saveScroll = (): void => saveInHistory('scroll', scrollY);

const USER_INPUT = ['wheel', 'touchstart', 'pointerdown', 'keydown'];

/**
 * Scrolls to where the user left this view, or else to the top. A view grows as its answers arrive, so the position is
 * held until the user takes over or the returned function is called.
 */
export function restoreScroll(): () => void {
  const top = Number(savedInHistory('scroll') ?? 0);
  scrollTo(0, top);
  const observer = new ResizeObserver(() => scrollTo(0, top));
  if (top > 0) observer.observe(document.body);
  const stop = () => {
    observer.disconnect();
    for (const input of USER_INPUT) removeEventListener(input, stop);
  };
  for (const input of USER_INPUT) addEventListener(input, stop, { passive: true });
  return stop;
}
