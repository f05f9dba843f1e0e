import { useEffect } from 'preact/hooks';
import { Heading } from '../ui/heading';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import { CheckPanel } from './check-panel';
import { DropZone } from './drop-zone';
import { FileCard, PlainFileCard, titleOf } from './file-card';
import { ImportPanel } from './import-panel';
import { ImportState } from './import-state';
import { session, useSessionState } from './live-session';
import { ProgressBar } from './progress-bar';
import { isAt, isUnderWay } from './session-state';
import type { UploadPolicy } from './types';
import { WriteToken } from './write-token';
import './your-data.css';

const SETTINGS_NAME = 'dataset.json';

/** Lists the files and folders that no check has previewed yet, so that they can be removed all the same. */
function notPreviewed(): string[] {
  const { names, preview, step, findings, sending } = session.state;
  if (sending || (step === 'checked' && findings)) return [];
  const hasCard = (name: string) =>
    name === SETTINGS_NAME || preview?.files.some((file) => isAt(name, file.name));
  return [...new Set(names.filter((name) => !hasCard(name)).map((name) => name.replace(/\/[^/]*$/, '')))];
}

function Files({ limits }: { limits: UploadPolicy['limits'] }) {
  const { names, preview, sending, append } = session.state;
  const startAgain = names.length > 0 && (
    <button class="button small quiet" onClick={() => session.startAgain()}>
      Remove all
    </button>
  );
  const titles = preview?.files.map(titleOf) ?? [];
  return (
    <Panel
      title="Files"
      about="Proxi needs a log of who did what and when, and a list of who follows whom. Tables that describe the people and the things are optional, but the explanations are made of them."
      tools={startAgain}
    >
      <DropZone session={session} limits={limits} />
      {sending && <ProgressBar progress={sending} onCancel={() => session.cancel()} />}
      <Errors />
      {preview?.files.map((file, at) => (
        <FileCard
          // One file may serve as two tables, so its title alone is not a unique key.
          key={`${titles[at]}/${at - titles.indexOf(titles[at])}`}
          preview={preview}
          file={file}
          append={append}
          onChange={(changed) => session.choose({ preview: changed })}
          onRemove={() => session.remove(file.name)}
        />
      ))}
      {notPreviewed().map((name) => (
        <PlainFileCard key={name} name={name} note="not read yet" onRemove={() => session.remove(name)} />
      ))}
      {names.includes(SETTINGS_NAME) && (
        <PlainFileCard
          name={SETTINGS_NAME}
          note="settings that came with the files"
          onRemove={() => session.remove(SETTINGS_NAME)}
        />
      )}
    </Panel>
  );
}

const Errors = () =>
  session.state.errors.map((error) => (
    <p key={error} class="notice-alert" role="alert">
      {error}
    </p>
  ));

function Steps({ policy }: { policy: UploadPolicy }) {
  const { step, names, sending, isRestoring } = session.state;
  if (policy.needsToken) return <WriteToken session={session} />;
  if (policy.refusal)
    return (
      <Empty title="The data cannot be changed here">
        <p>{policy.refusal}</p>
      </Empty>
    );
  if (step === 'imported' || isRestoring) return null;
  // The steps are hidden and not removed during an import, so that a cancelled import finds its form as it was.
  return (
    <div hidden={step === 'importing'}>
      <div class="stack">
        <Files limits={policy.limits} />
        {names.length > 0 && !sending && <CheckPanel session={session} stored={policy.stored} />}
        {names.length > 0 && <ImportPanel session={session} policy={policy} />}
      </div>
    </div>
  );
}

export function YourData() {
  const state = useSessionState();
  const { policy, step, connectionError, isRestoring } = state;
  useEffect(() => () => void (session.state.step === 'imported' && session.startAgain()), []);
  const isWaiting = !connectionError && (!policy || (isRestoring === true && policy.refusal === null));
  return (
    <div class="stack your-data">
      <Heading title="Your data">
        {step !== 'importing' && step !== 'imported' && (
          <p>Add your files, see how they are read, and import them. Nothing changes until you do.</p>
        )}
      </Heading>
      {connectionError && (
        <p class="notice connection" role="status">
          {connectionError} This page keeps trying. A check or an import goes on without it.
        </p>
      )}
      <ImportState session={session} />
      {policy && <Steps policy={policy} />}
      {/* Screen readers ignore updates inside a busy element, so aria-busy must not
          enclose the steps and their progress. */}
      <span class="visually-hidden" aria-busy={isUnderWay(state) || isWaiting} />
    </div>
  );
}
