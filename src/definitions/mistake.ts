import { EpaperError, type ErrorCode } from '../core/errors.js';

/** An error that names the field at fault; the empty path is the definition as a whole. */
export function mistake(
  path: string,
  message: string,
  code: ErrorCode = 'bad-definition',
): EpaperError {
  const place = path ? `Panel definition, ${path}` : 'Panel definition';
  return new EpaperError(code, `${place}: ${message}`, { path });
}

/** Runs a check that knows nothing of definitions, and names the field in what it throws. */
export function at<T>(path: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof EpaperError ? mistake(error.path ?? path, error.message) : error;
  }
}

export function required<T>(path: string, value: T | undefined): T {
  if (value !== undefined) return value;
  throw mistake(
    path,
    'This field is missing. Add it, or take it from a listed panel with "extends".',
  );
}
