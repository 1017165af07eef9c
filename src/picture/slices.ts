import { throwIfAborted } from '../core/abort.js';
import { nextTurn } from '../core/tasks.js';

/** A computation that yields wherever it may be paused, about once a row. */
export type Work<Result = void> = Generator<void, Result, void>;

const SLICE_MS = 8;
export const CANCELLED = 'Preparing the picture was cancelled, or a newer picture took its place.';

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
    throwIfAborted(signal, CANCELLED);
    const end = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}
