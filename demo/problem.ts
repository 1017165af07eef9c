import { EpaperError, type ErrorCode } from 'epaper-panel';

/** A failure, with whatever details the library gave. */
export type Problem = Pick<Error, 'message'> & Partial<EpaperError>;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problemOf(error: unknown): Problem {
  return error instanceof EpaperError ? error : { message: messageOf(error) };
}

/** Step 1 shows these, and step 3 all others. */
export const PICTURE_ERRORS: readonly (ErrorCode | undefined)[] = [
  'bad-picture',
  'picture-too-large',
  'picture-unreachable',
];
