import type { ComponentChildren } from 'preact';
import './wide-table.css';

interface WideTableProps {
  label: string;
  kind?: 'list' | 'tree';
  children: ComponentChildren;
}

/**
 * Wraps a table so that it scrolls sideways on a narrow screen. The wrapper is
 * focusable, so that the keyboard can scroll it too.
 */
export const WideTable = ({ label, kind = 'list', children }: WideTableProps) => (
  <div class="wide-table" role="group" aria-label={label} tabIndex={0}>
    <table class={kind} aria-label={label}>
      {children}
    </table>
  </div>
);
