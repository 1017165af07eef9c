import { EpaperError } from '../../../core/errors.js';
import { isUrl } from '../../../core/picture.js';
import { numberOrWord } from '../../attributes.js';
import type { PanelSettings } from '../settings.js';

const LONGEST_POLL_S = 7 * 86_400;
const FIRST_RETRY_S = 5;
const LONGEST_RETRY_S = 300;

/** The `poll` attribute, where 0 means never. */
export function checkedPoll(host: PanelSettings): number {
  const seconds = numberOrWord(host.poll) ?? 0;
  if (typeof seconds === 'number' && (!seconds || (seconds >= 1 && seconds <= LONGEST_POLL_S))) {
    return seconds;
  }
  const message = `"poll" must be a number of seconds from 1 to ${LONGEST_POLL_S}, such as poll="60".`;
  throw new EpaperError('bad-argument', message);
}

/** Says when the picture is due to be read again: every `poll` seconds, and sooner after a failure. */
export class PollController {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #retries = 0;

  constructor(
    private readonly host: PanelSettings,
    private readonly onDue: () => void,
  ) {}

  /** Counts from now, as a reading has just ended. */
  restart(failure: EpaperError | undefined): void {
    this.stop();
    const { picture, autoSend, isConnected } = this.host;
    if (!isConnected || failure?.code === 'bad-argument') return;
    const poll = Number(this.host.poll) || Infinity;
    // A half-written file fails as a bad picture, and may be whole by the next try.
    const isFailedFetch = isUrl(picture) && /picture/.test(failure?.code ?? '');
    this.#retries = isFailedFetch && (autoSend || poll < Infinity) ? this.#retries + 1 : 0;
    const retry = Math.min(FIRST_RETRY_S * 2 ** (this.#retries - 1), LONGEST_RETRY_S);
    const seconds = Math.min(poll, this.#retries ? retry : Infinity);
    if (seconds < Infinity) this.#timer = setTimeout(this.onDue, seconds * 1000);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
