import { EpaperError } from '../core/errors.js';

export function asEpaperError(error: unknown): EpaperError {
  if (error instanceof EpaperError) return error;
  const message = `The bridge failed (${String(error)}). Unplug it, plug it in and connect again.`;
  return new EpaperError('link-error', message, { cause: error });
}

/** The same error, saying what is now on the glass. */
export function withGlass(cause: unknown, glass: 'unchanged' | 'uncertain'): EpaperError {
  const error = asEpaperError(cause);
  if (error.glass) return error;
  const warning = glass === 'uncertain' ? ' What is on the glass is uncertain.' : '';
  const { code, message, retryInMs, path } = error;
  const details = {
    cause: error.cause,
    glass,
    ...(path && { path }),
    ...(retryInMs && { retryInMs }),
  };
  return new EpaperError(code, message + warning, details);
}
