import type { EpaperError } from '../../index.js';
import type { DoneDetail, ProgressDetail } from '../events.js';
import type { Strings } from '../strings.js';

export interface Activity {
  readonly busy: boolean;
  readonly progress: ProgressDetail | undefined;
  readonly outcome: DoneDetail | EpaperError | undefined;
  readonly restMs: number;
}

export interface Status {
  readonly text: string;
  /** Kept apart from the text, so that a screen reader does not read out every second. */
  readonly countdown?: string;
  readonly isError?: boolean;
  /** Whether sending again with `force` would go through. */
  readonly canForce?: boolean;
}

export function statusOf({ busy, progress, outcome, restMs }: Activity, strings: Strings): Status {
  const counting = (text: string, template: string, ms = 0): Status => ({
    text,
    countdown: ms > 0 ? template.replace('{seconds}', String(Math.ceil(ms / 1000))) : '',
  });
  if (progress && progress.stage !== 'done') {
    return counting(strings[progress.stage], strings.timeLeft, progress.remainingMs);
  }
  if (busy) return { text: strings.preparing };
  if (!outcome) return { text: '' };
  if (!(outcome instanceof Error)) {
    if (outcome.mode === 'unchanged') return { text: strings.unchanged };
    return { text: outcome.simulated ? strings.doneSimulated : strings.done };
  }
  switch (outcome.code) {
    case 'aborted':
      return { text: '' };
    case 'no-device':
      return { text: outcome.message };
    case 'too-soon':
      if (restMs <= 0) return { text: strings.rested };
      return { ...counting(strings.resting, strings.restLeft, restMs), canForce: true };
    default:
      return { text: outcome.message, isError: true, canForce: outcome.code === 'temperature' };
  }
}
