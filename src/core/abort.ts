import { EpaperError } from './errors.js';

const CANCELLED = 'The call was cancelled. Make it again when you are ready.';

export function abortError(signal?: AbortSignal, message = CANCELLED): EpaperError {
  return new EpaperError('aborted', message, { cause: signal?.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined, message?: string): void {
  if (signal?.aborted) throw abortError(signal, message);
}

/** Rejects as soon as `signal` fires, for work that cannot itself be stopped. */
export function untilAborted<Result>(
  work: Promise<Result>,
  signal: AbortSignal | undefined,
  message?: string,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(abortError(signal, message));
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/** Unlike `instanceof`, this accepts a signal from another frame. */
export function checkSignal(signal: unknown): void {
  if (!signal || Object.prototype.toString.call(signal) === '[object AbortSignal]') return;
  const message = 'options.signal is not an AbortSignal. Pass the `signal` of an AbortController.';
  throw new EpaperError('bad-argument', message);
}
