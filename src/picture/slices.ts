import { EpaperError } from '../core/errors.js';
import { nextTurn } from '../core/next-turn.js';

/** A computation that yields wherever it may be paused, about once a row. */
export type Work<Result = void> = Generator<void, Result, void>;

const SLICE_MS = 8;

export function runAtOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets other tasks in between slices, so that a page stays live and an abort is heard. */
export async function runInSlices<Result>(
  work: Work<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    await nextTurn();
    if (signal?.aborted) throw abortError(signal);
    const end = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}

export function abortError(signal: AbortSignal): EpaperError {
  const message = 'Preparing the picture was cancelled, or a newer picture took its place.';
  return new EpaperError('aborted', message, { cause: signal.reason });
}

/** Rejects as soon as `signal` fires, even while the browser is still decoding. */
export function untilAborted<Result>(
  promise: Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => reject(abortError(signal));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
