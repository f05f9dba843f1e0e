import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { Heading } from '../ui/heading';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import { CheckPanel, TotalFigures } from './check-panel';
import { DropZone } from './drop-zone';
import { FileCard, titleOf } from './file-card';
import { ImportPanel, NOT_SAVED } from './import-panel';
import { ProgressBar } from './progress-bar';
import { UploadSession } from './session';
import type { UploadPolicy } from './types';
import { WriteToken } from './write-token';
import './your-data.css';

let redraw: (() => void) | undefined;

/** The other views keep the dataset that was current when the page loaded, so the page must reload after an import. */
const reloadIfImported = () => session.state.step === 'imported' && location.reload();

/** The session lives outside the component, so that an upload survives a visit to another view. */
const session: UploadSession = new UploadSession(() => (redraw ?? reloadIfImported)());
addEventListener(
  'pagehide',
  () => session.state.step === 'imported' || session.startAgain({ isClosing: true }),
);

function Imported() {
  const { findings, importedAs } = session.state;
  const { store } = useDataset();
  const link = useRef<HTMLAnchorElement>(null);
  useLayoutEffect(() => link.current?.focus(), []);
  return (
    <Panel
      title={`"${importedAs}" is imported`}
      about={store === 'MEMORY' ? NOT_SAVED : 'It is stored, and stays after a restart.'}
    >
      {findings?.totals && <TotalFigures totals={findings.totals} />}
      <div>
        <a class="button primary" href="./" ref={link}>
          See the influencers
        </a>
      </div>
    </Panel>
  );
}

function Files({ limits }: { limits: UploadPolicy['limits'] }) {
  const { names, preview, sending } = session.state;
  const startAgain = (names.length > 0 || sending) && (
    <button class="button small quiet" onClick={() => session.startAgain()}>
      {sending ? 'Stop, and remove all' : 'Remove all'}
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
      {sending && <ProgressBar progress={sending} />}
      <Errors />
      {preview?.files.map((file, at) => (
        <FileCard
          // One file may serve as two tables, so its title alone is not a unique key.
          key={`${titles[at]}/${at - titles.indexOf(titles[at])}`}
          preview={preview}
          file={file}
          onChange={(changed) => session.choose({ preview: changed })}
          onRemove={() => session.remove(file.name)}
        />
      ))}
      {names.includes('dataset.json') && (
        <div class="file-card">
          <header>
            <h3>dataset.json</h3>
            <span class="note">settings that came with the files</span>
            <button
              class="button small quiet"
              aria-label="Remove dataset.json"
              onClick={() => session.remove('dataset.json')}
            >
              Remove
            </button>
          </header>
        </div>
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

function Steps() {
  const { policy, step, names, sending } = session.state;
  if (!policy) return <Errors />;
  if (policy.needsToken) return <WriteToken session={session} />;
  if (policy.refusal)
    return (
      <Empty title="The data cannot be changed here">
        <p>{policy.refusal}</p>
      </Empty>
    );
  if (step === 'imported') return <Imported />;
  return (
    <>
      <div class="stack" inert={step === 'importing'}>
        <Files limits={policy.limits} />
        {names.length > 0 && !sending && <CheckPanel session={session} />}
      </div>
      {names.length > 0 && <ImportPanel session={session} stored={policy.stored} />}
    </>
  );
}

export function YourData() {
  const [, setState] = useState(session.state);
  useLayoutEffect(() => {
    redraw = () => setState(session.state);
    return () => {
      redraw = undefined;
      reloadIfImported();
    };
  }, []);
  useEffect(() => void session.loadPolicy().catch((error: Error) => session.fail(error)), []);
  const { policy, step, errors } = session.state;
  const isBusy = step === 'checking' || step === 'importing' || (!policy && errors.length === 0);
  return (
    <div class="stack your-data">
      <Heading title="Your data">
        {step !== 'imported' && (
          <p>Add your files, see how they are read, and import them. Nothing changes until you do.</p>
        )}
      </Heading>
      <Steps />
      {/* Screen readers ignore updates inside a busy element, so aria-busy must not
          enclose the steps and their progress. */}
      <span class="visually-hidden" aria-busy={isBusy} />
    </div>
  );
}
