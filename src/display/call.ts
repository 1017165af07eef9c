import { checkedFields } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { Mode } from '../core/panel.js';
import type { Queue } from '../core/queue.js';
import type { Progress, ShowOptions } from './options.js';

/** What a caller asks of one refresh, checked and with its defaults. */
export interface Call {
  readonly mode: Mode | 'auto';
  readonly force: boolean;
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
  /** The caller knows that the panel has rested. */
  readonly rested?: boolean;
}

/** A listener's bug must not leave the panel half refreshed. */
export function tell<T>(listener: ((news: T) => void) | undefined, news: T): void {
  try {
    listener?.(news);
  } catch (error) {
    console.error(error);
  }
}

function either(closing: AbortSignal, signal: AbortSignal | undefined): AbortSignal {
  if (!signal) return AbortSignal.any([closing]);
  // Unlike instanceof, this accepts a signal from another frame.
  if (Object.prototype.toString.call(signal) === '[object AbortSignal]') {
    return AbortSignal.any([signal, closing]);
  }
  const message = 'options.signal is not an AbortSignal. Pass the `signal` of an AbortController.';
  throw new EpaperError('bad-argument', message);
}

export function toCall(options: ShowOptions, closing: AbortSignal): Call {
  const { mode, force, signal, onProgress } = checkedFields('options', options, {
    mode: 'string',
    force: 'boolean',
    signal: 'object',
    onProgress: 'function',
  });
  return {
    mode: mode ?? 'auto',
    force: force ?? false,
    signal: either(closing, signal),
    report: (progress) => tell(onProgress, progress),
  };
}

function aborted(signal: AbortSignal): EpaperError {
  const message = 'Stopped before the glass changed. Send the picture again when you are ready.';
  return new EpaperError('aborted', message, { cause: signal.reason });
}

export function throwIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw aborted(signal);
}

/** Queues a task. Until its turn comes, an abort need not wait for the tasks ahead of it. */
export function inTurn<T>(queue: Queue, signal: AbortSignal, task: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    throwIfAborted(signal);
    const leave = () => reject(aborted(signal));
    signal.addEventListener('abort', leave);
    const start = () => {
      signal.removeEventListener('abort', leave);
      throwIfAborted(signal);
      return task();
    };
    queue.add(start).then(resolve, reject);
  });
}
