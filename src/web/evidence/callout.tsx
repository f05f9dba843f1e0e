import type { ComponentChildren } from 'preact';
import './callout.css';

interface CalloutProps {
  /** The headline states the conclusion in a few words. */
  headline: string;
  isFavourable: boolean;
  children: ComponentChildren;
}

/** A callout states a view's conclusion above its charts and tables. */
export const Callout = ({ headline, isFavourable, children }: CalloutProps) => (
  <div class={isFavourable ? 'callout favourable' : 'callout'}>
    <p class="callout-headline">{headline}</p>
    {children}
  </div>
);
