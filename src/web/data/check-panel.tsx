import { useId } from 'preact/hooks';
import { count, decimal, pluralize, signed } from '../text/numbers';
import { type Figure, Figures } from '../ui/figures';
import { Panel } from '../ui/panel';
import { AllSettings } from './all-settings';
import { withSettings } from './choices';
import { titleOf } from './file-card';
import { Notices } from './notices';
import { ProgressBar } from './progress-bar';
import type { UploadSession } from './session';
import type { SessionState } from './session-state';
import type { Choices, CheckResult, UploadPolicy } from './types';

const COUNTS = [
  ['Followups', 'followupCount'],
  ['Influencers', 'influencerCount'],
  ['Users', 'userCount'],
  ['Actions', 'actionCount'],
  ['Events', 'eventCount'],
  ['Follows', 'followCount'],
] as const;

const toCents = (value: number) => Math.round(value * 100) / 100;

/** Shows the totals of a dataset. For an append, each total says how much of it is new. */
export function TotalFigures({ findings: { totals, totalsBefore, currency } }: { findings: CheckResult }) {
  if (!totals) return null;
  const figure = (name: string, value: number, before?: number | null): Figure => ({
    name,
    value: count(toCents(value)),
    note: totalsBefore && (value === before ? 'unchanged' : signed(toCents(value - (before ?? 0)))),
  });
  const figures = COUNTS.map(([name, key]) => figure(name, totals[key], totalsBefore?.[key]));
  const { value } = totals;
  const amount = value !== null && {
    ...figure(currency ? `Value in ${currency}` : 'Value', value, totalsBefore?.value),
    value: decimal(value, 2),
  };
  // An amount with its cents is too wide for a seventh column, so it has a row of its own.
  return (
    <>
      <Figures figures={figures} />
      {amount && <Figures figures={[amount]} />}
    </>
  );
}

function sentenceOf({ totals, warnings, totalsBefore, isChanged }: CheckResult): string {
  const withWarnings = warnings.length > 0 ? `, with ${pluralize(warnings.length, 'warning')}` : '';
  if (!totals) return 'The files cannot be imported yet.';
  if (isChanged === false) return 'All of these rows are stored already.';
  if (totalsBefore) return `The files can be added${withWarnings}. The dataset would then hold:`;
  if (totals.followupCount === 0) return 'The files can be imported, but they show no followups.';
  return `The files can be imported${withWarnings}.`;
}

function whyUnchecked({ failure, refused }: SessionState): string {
  if (failure?.code === 'CANCELLED') return failure.message;
  const reason = (refused ?? failure)?.message;
  return reason
    ? `The files could not be checked. ${reason}`
    : 'These files have not been checked. If one is missing above, add it again.';
}

function ImportMode({ session, name }: { session: UploadSession; name: string }) {
  const group = useId();
  const option = (append: boolean, label: string) => (
    <label class="tick">
      <input
        type="radio"
        name={group}
        checked={session.state.append === append}
        onChange={() => session.choose({ append })}
      />
      {label}
    </label>
  );
  return (
    <div class="import-mode" role="radiogroup" aria-label="What the files do">
      {option(false, `Replace "${name}"`)}
      {option(true, `Add to "${name}"`)}
    </div>
  );
}

async function saveBadRows({ client }: UploadSession): Promise<void> {
  const href = URL.createObjectURL(await client.badRows());
  Object.assign(document.createElement('a'), { href, download: 'bad-rows.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Shows the totals, problems and warnings that the server found when it read all files with the current settings. */
export function CheckPanel({ session, stored }: { session: UploadSession; stored: UploadPolicy['stored'] }) {
  const { step, findings, progress, preview, undoStack, skipBadRows } = session.state;
  const isChecking = step === 'checking';
  const unused = preview?.files.filter(({ table }) => table === null).map(titleOf) ?? [];
  const choose = ({ settings = { files: {} }, ...rest }: Choices) =>
    preview && session.choose({ preview: withSettings(preview, settings), ...rest });
  const undo = undoStack.length > 0 && (
    <button class="button small quiet" onClick={() => session.undo()}>
      Undo the last choice
    </button>
  );
  return (
    <Panel title="Check" tools={undo}>
      {stored.needsName && <ImportMode session={session} name={stored.name} />}
      {isChecking && (
        <ProgressBar
          progress={progress ?? { stage: 'Opening the files', done: 0, total: 0 }}
          onCancel={() => session.cancel()}
        />
      )}
      <p class={isChecking ? 'visually-hidden' : 'check-sentence'} role="status">
        {!isChecking && (findings ? sentenceOf(findings) : whyUnchecked(session.state))}
      </p>
      {!isChecking && !findings && (
        <div>
          <button class="button" onClick={() => session.checkAgain()}>
            Check again
          </button>
        </div>
      )}
      {findings && (
        <div class="stack" inert={isChecking}>
          <TotalFigures findings={findings} />
          {findings.totals && unused.length > 0 && <p class="note">Not used: {unused.join('; ')}.</p>}
          <Notices kind="problems" notices={findings.problems} onChoose={choose} />
          <Notices kind="warnings" notices={findings.warnings} onChoose={choose} />
          {skipBadRows && (
            <label class="tick">
              <input type="checkbox" checked onChange={() => session.choose({ skipBadRows: false })} />
              Skip the bad rows of these files
            </label>
          )}
          {findings.skippedRows > 0 && (
            <div>
              <button
                class="button small"
                onClick={() => void saveBadRows(session).catch((error: Error) => session.fail(error))}
              >
                Download the skipped rows
              </button>
            </div>
          )}
          {findings.summary.length > 0 && (
            <details>
              <summary>How each file was read</summary>
              <pre>{findings.summary.join('\n')}</pre>
            </details>
          )}
        </div>
      )}
      {preview && (
        <AllSettings
          settings={preview.settings}
          onChange={(settings) => session.choose({ preview: { ...preview, settings } })}
        />
      )}
    </Panel>
  );
}
