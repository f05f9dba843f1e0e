import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import './heading.css';

interface HeadingProps {
  title: string;
  children?: ComponentChildren;
  aside?: ComponentChildren;
}

/** A view's title, which also names the browser's tab. */
export function Heading({ title, children, aside }: HeadingProps) {
  useEffect(() => {
    document.title = `${title} · Proxi`;
  }, [title]);
  return (
    <div class="heading">
      <div>
        <h1>{title}</h1>
        {children && <div class="heading-about">{children}</div>}
      </div>
      {aside}
    </div>
  );
}
