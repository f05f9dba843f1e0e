import { useId } from 'preact/hooks';
import type { Choices, Notice } from './types';
import { referToControls } from './words';

const SHOWN = 6;

interface NoticesProps {
  kind: 'problems' | 'warnings';
  notices: Notice[];
  onChoose: (choices: Choices) => void;
}

/**
 * Shows one message from the server. Each sentence that suggests settings starts a new line, and a button that
 * applies them stands in place of their JSON.
 */
function NoticeText({ notice, onChoose }: { notice: Notice } & Pick<NoticesProps, 'onChoose'>) {
  const id = useId();
  return notice.map((part, at) => {
    if (typeof part !== 'string') {
      const labels = `${id}-${at - 1} ${id}-${at}`;
      return (
        <button
          key={at}
          id={`${id}-${at}`}
          class="button small"
          aria-labelledby={labels}
          onClick={() => onChoose(part)}
        >
          choose this
        </button>
      );
    }
    const words = referToControls(part).replace(/^\.(?= |$)/, (stop) =>
      typeof notice[at - 1] === 'object' ? '' : stop,
    );
    if (typeof notice[at + 1] !== 'object') return words;
    const [, before = '', clause] = /^(.*[.?] |\s+)?(.*)$/s.exec(words) ?? [];
    return [before, before && <br />, <span id={`${id}-${at}`}>{clause}</span>];
  });
}

/** Shows the first few notices and every notice that offers a choice. The others are collapsed under "More". */
export function Notices({ kind, notices, onChoose }: NoticesProps) {
  const isShown = (notice: Notice, at: number) =>
    at < SHOWN || notice.some((part) => typeof part !== 'string');
  const rest = notices.filter((notice, at) => !isShown(notice, at));
  const list = (some: Notice[], label: string) => (
    <ul class={`check-list of-${kind}`} aria-label={label}>
      {some.map((notice, at) => (
        <li key={at}>
          <NoticeText notice={notice} onChoose={onChoose} />
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {notices.length > 0 && list(notices.filter(isShown), kind === 'problems' ? 'Problems' : 'Warnings')}
      {rest.length > 0 && (
        <details>
          <summary>More {kind}</summary>
          {list(rest, `More ${kind}`)}
        </details>
      )}
    </>
  );
}
