import { setTimeout as sleep } from 'node:timers/promises';

export function clientOf(url) {
  async function post(query, variables = {}, { headers = {}, signal = undefined } = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
      signal,
    });
    return { status: response.status, headers: response.headers, ...JSON.parse(await response.text()) };
  }
  return {
    url,
    post,
    /** The data of a query that must succeed. */
    async ask(query, variables = {}) {
      const { data, errors } = await post(query, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return data;
    },
    /** Each error of a query as "CODE: message". */
    async errorsOf(query, variables = {}) {
      const { errors = [] } = await post(query, variables);
      return errors.map(({ extensions, message }) => `${extensions.code}: ${message}`);
    },
  };
}

/** Waits until the condition holds. The test's own time-out is the limit that matters. */
export async function until(condition, everyMs = 20) {
  for (const start = Date.now(); Date.now() - start < 150_000; await sleep(everyMs)) {
    const outcome = await condition();
    if (outcome) return outcome;
  }
  throw new Error(`Gave up waiting for ${condition}`);
}
