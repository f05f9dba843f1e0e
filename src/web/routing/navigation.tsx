import type { AnchorHTMLAttributes } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addressOf } from './address';
import { saveScroll } from './history-state';
import { BadAddress, readAddress } from './read-address';
import type { Route } from './route';

/** Goes to a route. Use `replace` for changes that the Back button should skip, such as each letter of a search. */
export function navigate(route: Route, how: 'push' | 'replace' = 'push'): void {
  if (how === 'push') saveScroll();
  history[`${how}State`](null, '', addressOf(route));
  dispatchEvent(new PopStateEvent('popstate'));
}

function currentRoute(): Route | BadAddress {
  try {
    return readAddress(location.search);
  } catch (error) {
    if (error instanceof BadAddress) return error;
    throw error;
  }
}

export function useRoute(): Route | BadAddress {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener('popstate', update);
    return () => removeEventListener('popstate', update);
  }, []);
  return route;
}

const isPlain = (click: MouseEvent) => !(click.metaKey || click.ctrlKey || click.shiftKey || click.altKey);

export function Link({
  to,
  onClick,
  ...rest
}: { to: Route; onClick?: () => void } & AnchorHTMLAttributes<HTMLAnchorElement>) {
  const follow = (click: MouseEvent) => {
    if (!isPlain(click)) return;
    click.preventDefault();
    navigate(to);
    onClick?.();
  };
  return <a {...rest} href={addressOf(to)} onClick={follow} />;
}

/** Makes a click anywhere in a table row act like a click on the row's link. Keyboard users reach the link itself. */
export const rowClick = (to: Route) => (click: MouseEvent) => {
  const isElsewhere = (click.target as Element).closest('a, button') || getSelection()?.toString();
  if (isPlain(click) && !isElsewhere) navigate(to);
};
