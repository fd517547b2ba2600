// The gateway's public REST API. Paths are relative, so the console also works under a proxy's prefix.
import { askForKey, storedKey } from './key.js';

/** A refusal by the API. `faults` lists the fields to blame, each with a description. */
export class ApiError extends Error {
  constructor(status, { message, details = [] }) {
    super(message || `The server answered with status ${status}.`);
    this.status = status;
    this.faults = details.flatMap(detail => detail.fieldViolations ?? []);
  }
}

/** A template tag that makes each value one segment of a path. */
export const apiPath = (parts, ...values) => String.raw({ raw: parts }, ...values.map(encodeURIComponent));

/** REST replies spell out empty lists and texts, and a report's data leaves them out. The views expect the second form. */
function withoutEmpties(value) {
  if (Array.isArray(value)) return value.map(withoutEmpties);
  if (typeof value !== 'object') return value;
  const filled = Object.entries(value).filter(([, part]) => part !== null && part.length !== 0);
  return Object.fromEntries(filled.map(([name, part]) => [name, withoutEmpties(part)]));
}

async function send(method, path, body, signal) {
  for (;;) {
    const key = storedKey();
    const headers = { ...key && { Authorization: `Bearer ${key}` }, ...body && { 'Content-Type': 'application/json' } };
    const response = await fetch(`v1/${path}`, { method, headers, signal, body: body && JSON.stringify(body) }).catch(error => {
      throw signal?.aborted ? error : new ApiError(503, { message: 'The server cannot be reached.' });
    });
    if (response.ok) return response;
    const refusal = new ApiError(response.status, await response.json().catch(() => ({})));
    if (response.status !== 401 || (key === storedKey() && !await askForKey(Boolean(key)))) throw refusal;
  }
}

export const api = {
  get: async (path, signal) => withoutEmpties(await (await send('GET', path, undefined, signal)).json()),
  post: async (path, body, signal) => withoutEmpties(await (await send('POST', path, body, signal)).json()),
  delete: path => send('DELETE', path),

  /** The items of every page of a list. */
  async list(path, field, signal) {
    const pages = [];
    do pages.push(await api.get(`${path}?pageSize=1000&pageToken=${encodeURIComponent(pages.at(-1)?.nextPageToken ?? '')}`, signal));
    while (pages.at(-1).nextPageToken);
    return pages.flatMap(page => page[field] ?? []);
  },

  /** The messages of a stream, which are lines of JSON. An error after the first message comes as such a line too. */
  async *watch(path, signal) {
    const reader = (await send('GET', path, undefined, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop();
      for (const message of lines.filter(Boolean).map(line => withoutEmpties(JSON.parse(line)))) {
        if (message.error ?? message.code) throw new ApiError(503, message.error ?? message);
        yield message;
      }
    }
  },
};

const RETRY_MILLISECONDS = 2000;

/** Repeats `attempt` until it returns true. `onBreak` hears each time that the server is away; any other refusal is thrown. */
export async function persist(attempt, signal, onBreak) {
  for (;;) {
    try {
      if (await attempt()) return;
    } catch (error) {
      if (signal.aborted || error.status < 500) throw error;
    }
    onBreak();
    await new Promise(resolve => { setTimeout(resolve, RETRY_MILLISECONDS); });
  }
}
