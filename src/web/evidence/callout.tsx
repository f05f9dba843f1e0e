import type { ComponentChildren } from 'preact';
import './callout.css';

interface CalloutProps {
  /** The headline states the conclusion in a few words. */
  headline: string;
  isFavourable: boolean;
  /** A warning marks a conclusion that a caution has changed. */
  isWarning?: boolean;
  children: ComponentChildren;
}

/** A callout states a view's conclusion above its charts and tables. */
export const Callout = ({ headline, isFavourable, isWarning, children }: CalloutProps) => (
  <div class={isWarning ? 'callout warning' : isFavourable ? 'callout favourable' : 'callout'}>
    <p class="callout-headline">{headline}</p>
    {children}
  </div>
);
