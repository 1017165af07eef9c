import { EpaperError } from '../../core/errors.js';

/** The library throws nothing else, so anything else came from the page's own callback. */
export function asEpaperError(cause: unknown): EpaperError {
  if (cause instanceof EpaperError) return cause;
  const message = `A function given to <epaper-panel> failed: ${String(cause)}. Check its code.`;
  return new EpaperError('bad-argument', message, { cause });
}

/** The `catch` of an `import()`. */
export function importFailed(cause: unknown): never {
  if (cause instanceof EpaperError) throw cause;
  const message =
    'A part of <epaper-panel> did not download. Check the network and reload the page.';
  throw new EpaperError('link-error', message, { cause });
}

/** For calls that the element makes itself, whose errors it shows and fires as events. */
export function ignoreFailure(call: Promise<unknown>): void {
  call.catch(() => undefined);
}
