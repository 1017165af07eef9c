import { EpaperError } from '../../core/errors.js';
import { nextTurn } from '../../core/tasks.js';
import { limitBytes } from './file.js';

const STALL_MS = 30_000;

/** Fetches a picture, and gives up as soon as it passes the limit or stalls. */
export async function download(url: string, signal?: AbortSignal): Promise<Blob> {
  const unreachable = (problem: string, cause?: unknown) => {
    const shown = url.length > 100 ? `${url.slice(0, 100)}…` : url;
    return new EpaperError('picture-unreachable', `Cannot load "${shown}": ${problem}`, { cause });
  };
  const stop = new AbortController();
  const abort = () => stop.abort();
  signal?.addEventListener('abort', abort);
  let timer = setTimeout(abort, STALL_MS);
  try {
    const response = await fetch(url, { cache: 'no-cache', signal: stop.signal });
    if (!response.ok)
      throw unreachable(`the server answered ${response.status}. Check the address.`);
    limitBytes(Number(response.headers.get('content-length')) || 0);
    const reader = response.body?.getReader();
    const parts = [];
    for (let size = 0, part; (part = (await reader?.read())?.value);) {
      limitBytes((size += part.length));
      parts.push(new Blob([part]));
      clearTimeout(timer);
      timer = setTimeout(abort, STALL_MS);
      // Parts that have already arrived would otherwise be copied in one long task.
      await nextTurn();
    }
    return new Blob(parts);
  } catch (cause) {
    if (cause instanceof EpaperError) throw cause;
    const stalled = `the server sent nothing for ${STALL_MS / 1000} s. Try again.`;
    throw unreachable(stop.signal.aborted ? stalled : likelyCause(url), cause);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    abort();
  }
}

/** Browsers hide why a fetch failed, so this goes by the address. */
function likelyCause(url: string): string {
  try {
    const here = typeof location === 'undefined' ? undefined : location;
    const { origin, protocol } = new URL(url, here?.href);
    if (here && protocol.startsWith('http') && origin !== here.origin) {
      return (
        'the other site does not let pages read it (no CORS header), or cannot be reached. ' +
        'Save the picture and use the file.'
      );
    }
    return "the request failed. Check the address, the connection and the page's security policy.";
  } catch {
    return "it is not a URL. Pass a full URL, or the file's bytes.";
  }
}
