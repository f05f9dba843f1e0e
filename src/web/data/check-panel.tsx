import { count, pluralize } from '../text/numbers';
import { Figures } from '../ui/figures';
import { Panel } from '../ui/panel';
import { AllSettings } from './all-settings';
import { withSettings } from './choices';
import { titleOf } from './file-card';
import { Notices } from './notices';
import { ProgressBar } from './progress-bar';
import type { UploadSession } from './session';
import type { Choices, CheckResult, Totals } from './types';

export const TotalFigures = ({ totals }: { totals: Totals }) => (
  <Figures
    figures={[
      { name: 'Followups', value: count(totals.followupCount) },
      { name: 'Influencers', value: count(totals.influencerCount) },
      { name: 'Users', value: count(totals.userCount) },
      { name: 'Actions', value: count(totals.actionCount) },
      { name: 'Events', value: count(totals.eventCount) },
      { name: 'Follows', value: count(totals.followCount) },
    ]}
  />
);

function sentenceOf({ totals, warnings }: CheckResult): string {
  if (!totals) return 'The files cannot be imported yet.';
  if (totals.followupCount === 0) return 'The files can be imported, but they show no followups.';
  return `The files can be imported${warnings.length > 0 ? `, with ${pluralize(warnings.length, 'warning')}` : ''}.`;
}

async function saveBadRows({ client }: UploadSession): Promise<void> {
  const href = URL.createObjectURL(await client.badRows());
  Object.assign(document.createElement('a'), { href, download: 'bad-rows.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Shows the totals, problems and warnings that the server found when it read all files with the current settings. */
export function CheckPanel({ session }: { session: UploadSession }) {
  const { step, findings, failure, progress, preview, undoStack } = session.state;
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
      {isChecking && <ProgressBar progress={progress ?? { stage: 'Opening the files', done: 0, total: 0 }} />}
      <p class={isChecking ? 'visually-hidden' : 'check-sentence'} role="status">
        {!isChecking &&
          (findings ? sentenceOf(findings) : `The files could not be checked. ${failure?.message ?? ''}`)}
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
          {findings.totals && <TotalFigures totals={findings.totals} />}
          {findings.totals && unused.length > 0 && <p class="note">Not used: {unused.join('; ')}.</p>}
          <Notices kind="problems" notices={findings.problems} onChoose={choose} />
          <Notices kind="warnings" notices={findings.warnings} onChoose={choose} />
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
