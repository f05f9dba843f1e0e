import type { ComponentChildren } from 'preact';
import { useHistoryState } from '../routing/history-state';
import { featureName } from '../text/names';
import './chips.css';

interface ChipProps {
  kind: string;
  text: string;
  side?: 'user' | 'action';
  onRemove?: () => void;
}

export const Chip = ({ kind, text, side, onRemove }: ChipProps) => (
  <li class={side ? `chip side-${side}` : 'chip'}>
    <span>
      <span class="chip-kind">{kind}</span> {text}
    </span>
    {onRemove && (
      <button aria-label={`Remove ${kind} ${text}`} onClick={onRemove}>
        ×
      </button>
    )}
  </li>
);

export const Chips = ({ children }: { children: ComponentChildren }) => <ul class="chips">{children}</ul>;

const SHOWN_AT_FIRST = 12;

export function FeatureChips({ ids, onRemove }: { ids: string[]; onRemove?: (id: string) => void }) {
  const [showsAll, setShowsAll] = useHistoryState(`chips from ${ids[0]}`, false);
  if (ids.length === 0) return null;
  const shown = showsAll ? ids : ids.slice(0, SHOWN_AT_FIRST);
  return (
    <Chips>
      {shown.map((id) => {
        const { side, attribute, value } = featureName(id);
        return (
          <Chip
            key={id}
            side={side}
            kind={attribute}
            text={value}
            onRemove={onRemove && (() => onRemove(id))}
          />
        );
      })}
      {ids.length > SHOWN_AT_FIRST && (
        <li>
          <button class="button small quiet" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Show fewer' : `Show all ${ids.length}`}
          </button>
        </li>
      )}
    </Chips>
  );
}
