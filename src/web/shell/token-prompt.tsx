import { render } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import './token-prompt.css';

function TokenPrompt({ wasWrong, onToken }: { wasWrong: boolean; onToken: (token: string) => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const input = useRef<HTMLInputElement>(null);
  // Nothing works without a token, so the dialog opens again if the user closes it with Escape.
  const open = () => dialog.current?.showModal();
  useLayoutEffect(open, []);
  const submit = (event: Event) => {
    event.preventDefault();
    onToken(input.current?.value.trim() ?? '');
  };
  return (
    <dialog class="token-prompt" ref={dialog} aria-labelledby="token-title" onClose={open}>
      <form onSubmit={submit}>
        <img src="assets/icon.svg" alt="" width={32} height={32} />
        <h2 id="token-title">This Proxi needs a token</h2>
        <p>Ask whoever runs it for the read token. It is kept until you close this tab.</p>
        <label class="field">
          <span class="field-name">Token</span>
          <input
            ref={input}
            class="input"
            type="password"
            required
            pattern="\s*[!-~]+\s*"
            title="A token has no spaces or accents."
            aria-invalid={wasWrong}
          />
        </label>
        {wasWrong && <p role="alert">That token was not accepted. Try again.</p>}
        <button class="button primary">Continue</button>
      </form>
    </dialog>
  );
}

/**
 * Asks the user for a token. The dialog renders into its own element, so that
 * both the page and the explorer can use it.
 */
export function promptForToken(wasWrong: boolean): Promise<string> {
  const host = document.body.appendChild(document.createElement('div'));
  return new Promise((resolve) => {
    const finish = (token: string) => {
      render(null, host);
      host.remove();
      resolve(token);
    };
    render(<TokenPrompt wasWrong={wasWrong} onToken={finish} />, host);
  });
}
