import './bar.css';

interface BarProps {
  value: number;
  /** A value equal to `max` fills the whole width. */
  max: number;
  /** This much of `value` is drawn in solid colour, and the rest is pale. */
  solid?: number;
  /** A tick is drawn at this value, for comparison. */
  mark?: number;
}

/** A bar is hidden from screen readers, because its numbers are always written beside it. */
export function Bar({ value, max, solid = value, mark }: BarProps) {
  const part = (amount: number) => `${max > 0 ? (100 * amount) / max : 0}%`;
  return (
    <span class="bar" aria-hidden="true">
      {value > solid && <span class="bar-pale" style={{ width: part(value) }} />}
      {solid > 0 && <span class="bar-solid" style={{ width: part(solid) }} />}
      {mark !== undefined && <span class="bar-mark" style={{ left: part(mark) }} />}
    </span>
  );
}

type Swatch = 'solid' | 'pale' | 'mark' | 'hollow' | 'user' | 'action';

export const Legend = ({ items }: { items: Partial<Record<Swatch, string>> }) => (
  <ul class="legend note">
    {Object.entries(items).map(([swatch, text]) => (
      <li key={swatch}>
        <span class={`swatch swatch-${swatch}`} />
        {text}
      </li>
    ))}
  </ul>
);
