import { promptForToken } from '../shell/token-prompt';
import { tabStorage } from './storage';

const KEY = 'token';

let prompt: Promise<void> | undefined;

export const storedToken = (): string | null => tabStorage.getItem(KEY);

export function forgetToken(): void {
  tabStorage.clear();
  location.reload();
}

/**
 * Sends a request with the stored token. Whenever the server answers 401, it asks the
 * user for a token and sends the request again.
 */
export async function fetchWithToken(url: string, init: RequestInit = {}): Promise<Response> {
  // The caller's own token wins, such as a write token that was typed into the explorer's headers.
  if (new Headers(init.headers).has('Authorization')) return fetch(url, init);
  for (;;) {
    const token = storedToken();
    const headers = new Headers(init.headers);
    if (token) headers.set('Authorization', `Bearer ${token}`);
    const response = await fetch(url, { ...init, headers });
    if (response.status !== 401) return response;
    // Requests that are refused together share one prompt. If the token was replaced while this request was under
    // way, the request is retried without a prompt.
    if (prompt || token === storedToken()) await (prompt ??= replaceToken(token !== null));
  }
}

async function replaceToken(wasWrong: boolean): Promise<void> {
  tabStorage.removeItem(KEY);
  tabStorage.setItem(KEY, await promptForToken(wasWrong));
  prompt = undefined;
}
