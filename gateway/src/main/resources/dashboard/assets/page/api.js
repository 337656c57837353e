// Calls to the service. Paths are relative, so the page also works behind a proxy's prefix.
import { askForToken, authorization } from './token.js';

const ANSWER_WITHIN_MILLISECONDS = 20000;

/** The timeout of a request that has the server look through all hits. */
export const SEARCH_MILLISECONDS = 300000;

/** A refusal in the server's words, or status 0 when there was no answer. */
class ApiError extends Error {
  constructor(status, body = '') {
    super(
      detailOf(body) ??
        (status === 0
          ? 'The server is not answering.'
          : `The server answered with status ${status}.`),
    );
    this.status = status;
    this.isOutage = [0, 502, 503, 504].includes(status);
  }
}

function detailOf(body) {
  try {
    const problem = JSON.parse(body);
    return problem.detail ?? problem.title;
  } catch {
    return undefined;
  }
}

/** A path with those of the parameters that have a value. */
export function withQuery(path, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== '');
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given)}`;
}

export function getJson(path, parameters, signal, timeout = ANSWER_WITHIN_MILLISECONDS) {
  return exchange(() => request('GET', withQuery(path, parameters), { signal, timeout }));
}

export function send(method, path, json) {
  const body = json && new Blob([JSON.stringify(json)], { type: 'application/json' });
  return exchange(() => request(method, path, { body }));
}

/** Sends a file, and tells onProgress what share of it has gone. */
export async function sendFile(method, path, file, onProgress = null) {
  // The browser's guess at the file's type is of no use: the server knows a format by content.
  const body = file.slice(0, file.size, 'application/octet-stream');
  await checkReadable(file);
  return exchange(() => request(method, path, { body, onProgress }));
}

/** The browser reports a folder, or a file that has changed, just as it does a server that is down. */
export async function checkReadable(file) {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error('It cannot be read. Is it a folder, or has it changed since you chose it?');
  }
}

async function exchange(attempt) {
  for (;;) {
    const used = authorization();
    const { status, responseText } = await attempt();
    if (status >= 200 && status < 300) return responseText ? JSON.parse(responseText) : null;
    if (status !== 401) throw new ApiError(status, responseText);
    if (used === authorization()) await askForToken();
  }
}

// XMLHttpRequest, because fetch cannot report an upload's progress.
function request(method, path, { body = null, signal = null, timeout = 0, onProgress = null }) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const xhr = new XMLHttpRequest();
    const abort = () => xhr.abort();
    signal?.addEventListener('abort', abort);
    xhr.onloadend = () => {
      signal?.removeEventListener('abort', abort);
      if (signal?.aborted) reject(signal.reason);
      else resolve(xhr);
    };
    if (onProgress)
      xhr.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 1);
    xhr.open(method, path);
    xhr.timeout = timeout;
    if (authorization()) xhr.setRequestHeader('Authorization', authorization());
    xhr.send(body);
  });
}
