import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import './panel.css';

interface PanelProps {
  title: string;
  about?: ComponentChildren;
  /** The tools are buttons and links in the panel's header, such as downloads. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, about, tools, children }: PanelProps) {
  const id = useId();
  return (
    <section class="panel stack" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {about && <p class="panel-about">{about}</p>}
        {tools && <div class="panel-tools">{tools}</div>}
      </header>
      {children}
    </section>
  );
}
