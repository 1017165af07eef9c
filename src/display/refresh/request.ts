import { checkSignal } from '../../core/abort.js';
import { checkedFields } from '../../core/arguments.js';
import type { Mode } from '../../core/panel.js';
import { notify } from '../errors.js';
import type { Progress, ShowOptions } from '../options.js';

/** What a caller asks of one refresh, checked and with its defaults. */
export interface RefreshRequest {
  readonly mode: Mode | 'auto';
  readonly force: boolean;
  /** Left to the display unless given. */
  readonly checks: boolean | undefined;
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
  /** The caller knows that the panel has rested. */
  readonly rested?: boolean;
}

export function toRequest(options: ShowOptions, closing: AbortSignal): RefreshRequest {
  const { mode, force, checks, signal, onProgress } = checkedFields('options', options, {
    mode: 'string',
    force: 'boolean',
    checks: 'boolean',
    signal: 'object',
    onProgress: 'function',
  });
  checkSignal(signal);
  return {
    mode: mode ?? 'auto',
    force: force ?? false,
    checks,
    signal: AbortSignal.any(signal ? [signal, closing] : [closing]),
    report: (progress) => notify(onProgress, progress),
  };
}
