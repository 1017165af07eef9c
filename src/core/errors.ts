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

/** What an `EpaperError` can be made with: its `cause`, and its fields of the same names. */
export interface ErrorDetails {
  readonly cause?: unknown;
  readonly step?: EpaperError['step'];
  readonly glass?: EpaperError['glass'];
  readonly retryInMs?: EpaperError['retryInMs'];
  readonly path?: EpaperError['path'];
  readonly panels?: EpaperError['panels'];
  readonly fromCheck?: EpaperError['fromCheck'];
}

/** Every failure of the library. The message names the cause and the next step. */
export class EpaperError extends Error {
  /** Always `EpaperError`. */
  override readonly name = 'EpaperError';
  /** Why it failed, for programs. */
  readonly code: ErrorCode;
  /** The index of the program step that failed, as the wire log numbers it. */
  readonly step: number | undefined;
  /** What a failed refresh left on the glass. */
  readonly glass: 'unchanged' | 'uncertain' | undefined;
  /** With `too-soon`: how long until the panel may be refreshed. */
  readonly retryInMs: number | undefined;
  /** With `bad-definition`: the field at fault, such as `recipes.full.init[2]`. */
  readonly path: string | undefined;
  /** The ids of panels that may be attached in place of the chosen one, the likeliest first. */
  readonly panels: readonly string[] | undefined;
  /** A check of the wiring, the panel or its temperature refused. `checks: false` skips those. */
  readonly fromCheck: boolean;

  /** For a bridge of your own, which must fail with these too. */
  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.step = details.step;
    this.glass = details.glass;
    this.retryInMs = details.retryInMs;
    this.path = details.path;
    this.panels = details.panels;
    this.fromCheck = details.fromCheck ?? false;
  }
}
