/** Why something failed, grouped by what an app should do next. `docs/reference/errors.md` explains each. */
export type ErrorCode =
  // Change the input.
  | 'bad-argument'
  | 'unknown-panel'
  | 'bad-definition'
  | 'unsupported'
  | 'irreversible'
  | 'bad-picture'
  | 'picture-too-large'
  | 'picture-unreachable'
  // Connect, or connect again.
  | 'no-browser-support'
  | 'no-device'
  | 'access-denied'
  | 'device-in-use'
  | 'wrong-device'
  | 'wrong-jumper'
  | 'firmware-version'
  | 'flash-failed'
  | 'disconnected'
  // Check the wiring and the choice of panel.
  | 'no-panel'
  | 'wrong-panel'
  | 'busy-timeout'
  | 'no-response'
  | 'miswired'
  // Try again, now or later.
  | 'link-error'
  | 'interrupted'
  | 'too-soon'
  | 'temperature'
  | 'aborted';

export interface ErrorDetails {
  readonly cause?: unknown;
  /** Index of the program step that failed. */
  readonly step?: number;
  /** What a failed refresh left on the glass. */
  readonly glass?: 'unchanged' | 'uncertain';
  /** With `too-soon`: how long until the panel may be refreshed. */
  readonly retryInMs?: number;
  /** With `bad-definition`: the field at fault, such as `recipes.full.init[2]`. */
  readonly path?: string;
}

/** Every failure of the library. The message names the cause and the next step. */
export class EpaperError extends Error {
  override readonly name = 'EpaperError';
  readonly code: ErrorCode;
  readonly step: number | undefined;
  readonly glass: ErrorDetails['glass'];
  readonly retryInMs: number | undefined;
  readonly path: string | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.step = details.step;
    this.glass = details.glass;
    this.retryInMs = details.retryInMs;
    this.path = details.path;
  }
}
