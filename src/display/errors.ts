import { EpaperError, type ErrorCode, type ErrorDetails } from '../core/errors.js';

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is EpaperError {
  return error instanceof EpaperError && codes.includes(error.code);
}

/** The same error with other words or details. */
export function amended(error: EpaperError, changes: ErrorDetails & { message?: string }) {
  const { code, message, cause, step, glass, retryInMs, path, panels, fromCheck } = error;
  const details = { cause, step, glass, retryInMs, path, panels, fromCheck, ...changes };
  return new EpaperError(code, changes.message ?? message, details);
}

/** Adds what is now on the glass. Another kind of error is a bug, and keeps its own stack. */
export function withGlass(error: unknown, glass: 'unchanged' | 'uncertain'): unknown {
  if (!(error instanceof EpaperError) || error.glass) return error;
  const warning = glass === 'uncertain' ? ' What is on the glass is uncertain.' : '';
  return amended(error, { glass, message: error.message + warning });
}

export const STOPPED =
  'Stopped before the glass changed. Send the picture again when you are ready.';

/** A listener's bug must not leave the panel half refreshed. */
export function notify<T>(listener: ((value: T) => void) | undefined, value: T): void {
  try {
    listener?.(value);
  } catch (error) {
    console.error(error);
  }
}
