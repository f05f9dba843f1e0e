import type { RenderableProps } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Answer } from '../client/use-answer';
import { Link } from '../routing/navigation';
import type { CampaignRoute } from '../routing/route';
import { idsOf, type Named, userName } from '../text/names';
import { Panel } from '../ui/panel';
import { withKept, withLeftOut } from './choices';
import { namesOf } from './people';

interface SwapPanelProps {
  route: CampaignRoute;
  leaving: Named;
  title: string;
  about: string;
  isLoading: boolean;
}

/** Frames the alternatives to one person, and offers to keep that person or to leave them out. */
export function SwapPanel({
  route,
  leaving,
  title,
  about,
  isLoading,
  children,
}: RenderableProps<SwapPanelProps>) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => frame.current?.focus(), []);
  useEffect(() => frame.current?.scrollIntoView({ block: 'nearest' }), [isLoading]);
  const cancel = (
    <Link class="button small quiet" to={{ ...route, swap: undefined }}>
      Cancel
    </Link>
  );
  return (
    <div class="swap" ref={frame} tabIndex={-1}>
      <Panel title={title} about={about} tools={cancel}>
        {children}
        <div class="controls">
          <Link class="button" to={withLeftOut(route, leaving.id)}>
            Leave out {userName(leaving)}
          </Link>
          {!route.keep.includes(leaving.id) && (
            <Link class="button" to={withKept(route, leaving.id)}>
              Always keep them
            </Link>
          )}
        </div>
      </Panel>
    </div>
  );
}

/** A swap pins nobody else, so it can change other picks too. This note names them before the user chooses. */
export function KnockOn({ staying, after, coming }: { staying: Named[]; after: Named[]; coming: Named }) {
  const dropped = staying.filter(({ id }) => !idsOf(after).includes(id));
  const added = after.filter(({ id }) => !idsOf([...staying, coming]).includes(id));
  const changes = [
    ...(dropped.length > 0 ? [`drops ${namesOf(dropped, 3)}`] : []),
    ...(added.length > 0 ? [`adds ${namesOf(added, 3)}`] : []),
  ];
  return changes.length > 0 ? <span class="under-name">Also {changes.join(', and ')}</span> : null;
}

/** Fills a cell whose figure has not come yet. */
export const Pending = ({ answer: { error, retry } }: { answer: Answer<unknown> }) =>
  error ? (
    <button class="button small quiet" title={error.message} onClick={retry}>
      Try again
    </button>
  ) : (
    <>…</>
  );
