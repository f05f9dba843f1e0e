import { useState } from 'preact/hooks';
import type { RequestError } from '../client/request';
import { Field } from '../ui/fields';
import { Panel } from '../ui/panel';
import type { UploadSession } from './session';

const WRONG = 'That is not the write token. Try again.';

export function WriteToken({ session }: { session: UploadSession }) {
  const [token, setToken] = useState('');
  const [errorText, setErrorText] = useState('');
  const submit = (event: Event) => {
    event.preventDefault();
    session.tryWriteToken(token.trim()).then(
      () => setErrorText(WRONG),
      (error: RequestError) => setErrorText(error.code === 'UNAUTHENTICATED' ? WRONG : error.message),
    );
  };
  return (
    <Panel
      title="Changing the data needs the write token"
      about="Ask whoever runs this Proxi for it. It is kept until you leave or reload the page."
    >
      <form class="controls import-form" onSubmit={submit}>
        <Field label="Write token">
          {(id) => (
            <input
              id={id}
              class="input"
              type="password"
              required
              pattern="\s*[!-~]+\s*"
              title="A token has no spaces or accents."
              value={token}
              onInput={(event) => setToken(event.currentTarget.value)}
            />
          )}
        </Field>
        <button class="button primary">Continue</button>
      </form>
      {errorText && (
        <p class="notice-alert" role="alert">
          {errorText}
        </p>
      )}
    </Panel>
  );
}
