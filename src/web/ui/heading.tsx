import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import './heading.css';

interface HeadingProps {
  title: string;
  children?: ComponentChildren;
  aside?: ComponentChildren;
}

/** Shows a view's title, and sets the title of the browser's tab to match. */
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
