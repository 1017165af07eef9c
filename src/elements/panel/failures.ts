import { EpaperError } from '../../index.js';

/** The library throws nothing else, so anything else came from the page's own callback. */
export function asEpaperError(cause: unknown): EpaperError {
  if (cause instanceof EpaperError) return cause;
  const message = `A function given to <epaper-panel> failed: ${String(cause)}. Check its code.`;
  return new EpaperError('bad-argument', message, { cause });
}

export function cancelled(): EpaperError {
  return new EpaperError('aborted', 'The call was cancelled. Make it again when you are ready.');
}

export function stopIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw cancelled();
}

/** Stops waiting when the signal fires, as for a slow download or an open chooser. */
export function unlessCancelled<Result>(
  waiting: Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(cancelled());
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    void waiting.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}

/** Names the failure of a part that is downloaded on first use. */
export async function loaded<Module>(module: Promise<Module>): Promise<Module> {
  try {
    return await module;
  } catch (cause) {
    const message =
      'A part of <epaper-panel> did not download. Check the network and reload the page.';
    throw new EpaperError('link-error', message, { cause });
  }
}

/** For calls that the element makes itself, whose errors it shows and fires as events. */
export function quietly(call: Promise<unknown>): void {
  call.catch(() => undefined);
}

export function detached(): EpaperError {
  return new EpaperError('bad-argument', '<epaper-panel> is not on a page. Add it to one first.');
}
