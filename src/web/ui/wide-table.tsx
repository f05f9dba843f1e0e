import type { ComponentChildren } from 'preact';
import './wide-table.css';

interface WideTableProps {
  label: string;
  kind?: 'list' | 'tree';
  children: ComponentChildren;
}

/** A table that scrolls sideways by itself, by keyboard too, where the screen is too narrow for it. */
export const WideTable = ({ label, kind = 'list', children }: WideTableProps) => (
  <div class="wide-table" role="group" aria-label={label} tabIndex={0}>
    <table class={kind} aria-label={label}>
      {children}
    </table>
  </div>
);
