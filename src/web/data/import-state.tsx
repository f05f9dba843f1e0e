import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { Panel } from '../ui/panel';
import { TotalFigures } from './check-panel';
import { NOT_SAVED } from './import-panel';
import { ProgressBar } from './progress-bar';
import type { UploadSession } from './session';
import type { RunningImport } from './types';

/** Takes the focus when it appears, because the form that had the focus lies far below or has been hidden. */
function Focused({ children }: { children: ComponentChildren }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current?.focus(), []);
  return (
    <div class="takes-focus" ref={element} tabIndex={-1}>
      {children}
    </div>
  );
}

function Running({ running, onCancel }: { running: RunningImport; onCancel?: () => void }) {
  const { datasetName, append, progress, isCommitting } = running;
  const { name } = useDataset();
  return (
    <Panel
      title={append ? `Adding to "${datasetName}"` : `Importing "${datasetName}"`}
      about={`"${name}" is served as it was until the import has ended. The import goes on if you leave this page.`}
    >
      <ProgressBar
        progress={progress ?? { stage: 'Starting', done: 0, total: 0 }}
        onCancel={isCommitting ? undefined : onCancel}
      />
      {isCommitting && <p class="note">This is the last step, which cannot be cancelled.</p>}
    </Panel>
  );
}

function Imported({ session }: { session: UploadSession }) {
  const { findings, datasetName, append, isTooLate } = session.state;
  const { store } = useDataset();
  const link = useRef<HTMLAnchorElement>(null);
  useLayoutEffect(() => link.current?.focus(), []);
  return (
    <Panel
      title={append ? `The files are added to "${datasetName}"` : `"${datasetName}" is imported`}
      about={store === 'MEMORY' ? NOT_SAVED : 'It is stored, and stays after a restart.'}
    >
      {isTooLate && <p class="notice">It was too late to cancel the import.</p>}
      {findings && <TotalFigures findings={findings} />}
      <div class="controls">
        <a class="button primary" href="./" ref={link}>
          See the influencers
        </a>
        <button class="button" onClick={({ detail }) => detail < 2 && session.startAgain()}>
          Import more files
        </button>
      </div>
    </Panel>
  );
}

/** Shows the server's running import, whichever tab has started it, or else how this tab's import has ended. */
export function ImportState({ session }: { session: UploadSession }) {
  const { step, policy, failure, refused, findings } = session.state;
  if (step === 'importing')
    return (
      <Focused key="running">
        <Running running={session.state} onCancel={() => session.cancel()} />
      </Focused>
    );
  if (step === 'imported') return <Imported session={session} />;
  const other = policy?.importing;
  const { id } = other ?? {};
  const isOwn = id !== undefined && id === session.client.id;
  const isCancelled = failure?.code === 'CANCELLED';
  const reason = findings && (refused ?? failure)?.message;
  return (
    <>
      {reason && (
        <Focused>
          <p class={isCancelled ? 'notice' : 'notice-alert'} role="alert">
            {isCancelled ? reason : `The import did not finish. ${reason}`}
          </p>
        </Focused>
      )}
      {other && !isOwn && (
        <Running running={other} onCancel={id ? () => session.cancelImport(id) : undefined} />
      )}
    </>
  );
}
