import type { ChipSettings } from '../controllers/chip-settings.js';
import { checkedFields, hasMethods } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { Rect } from '../core/image.js';
import type { Mode, ResetTiming } from '../core/panel.js';
import type { PrepareOptions } from '../picture/options.js';

/** The part of `localStorage` that is needed to remember a panel's last refresh. */
export interface KeyValueStore {
  /** The text under `key`, or null. */
  getItem(key: string): string | null;
  /** Stores text under `key`. */
  setItem(key: string, value: string): void;
}

/** Named at length on purpose: nothing undoes what it allows. */
export interface IrreversibleOptions {
  /** Lets commands through that program the chip's OTP or open its waveform flash. */
  readonly allowPermanentChipProgramming?: boolean | undefined;
}

/** The options of a `Display`. One of the wrong type is refused, and an unknown one is ignored. */
export interface DisplayOptions {
  /** The SPI write clock: 4 MHz by default, at most the panel's `limits.maxSpiHz`. */
  readonly spiHz?: number | undefined;
  /** For a board whose interface switch is at 3-wire. */
  readonly threeWire?: boolean | undefined;
  /** Set to false to run on fixed waits. Faults, and a wrong panel, then go unnoticed. */
  readonly busyWired?: boolean | undefined;
  /**
   * Set to false to send only the panel's reset and its vendor's commands, with no read and no test
   * of the wiring. A miswired panel, or one of another kind, can then be damaged.
   */
  readonly checks?: boolean | undefined;
  /** Replaces parts of the panel's own `reset`. */
  readonly reset?: Partial<ResetTiming> | undefined;
  /** How many partial refreshes `auto` allows between two full ones. Defaults to 5. */
  readonly fullRefreshAfter?: number | undefined;
  /** Makes `mode: 'partial'` keep to `fullRefreshAfter` too, and skip a picture that is unchanged. */
  readonly limitPartials?: boolean | undefined;
  /**
   * How long after a refresh the chip stays out of deep sleep, with its high voltage off. A partial
   * refresh within that time sends only what has changed. Defaults to 0.
   */
  readonly keepAwakeMs?: number | undefined;
  /** Draws the picture again after 24 hours without a refresh, while the page stays open. */
  readonly dailyRefresh?: boolean | undefined;
  /** Told when a daily refresh fails, since no caller waits for it. */
  readonly onDailyRefreshError?: ((error: unknown) => void) | undefined;
  /** The border, VCOM, waveforms and so on. */
  readonly settings?: ChipSettings | undefined;
  /** Keeps the time of the last refresh across reloads. With hardware, `localStorage`. */
  readonly storage?: KeyValueStore | undefined;
}

/** How far a refresh has come. */
export interface Progress {
  /** The stages come in this order, but `resting` only between the two refreshes of `clean()`. */
  readonly stage: 'preparing' | 'resting' | 'waking' | 'sending' | 'refreshing' | 'done';
  /** While sending: the share that has gone out, from 0 to 1. */
  readonly fraction?: number;
  /** As resting or refreshing begins: the longest that it is known to take. */
  readonly expectedMs?: number;
}

/** The options of every call that refreshes the glass. */
export interface RefreshOptions {
  /** Refreshes although the panel has not rested, is too cold or hot, or nothing has changed. */
  readonly force?: boolean | undefined;
  /** Replaces the display's `checks` for this call. */
  readonly checks?: boolean | undefined;
  /** Stops the call up to the moment when the glass starts to change. */
  readonly signal?: AbortSignal | undefined;
  /** Called at each stage, and as the picture goes out. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** The options of `Display.show`. */
export interface ShowOptions extends RefreshOptions, PrepareOptions {
  /** Draws the picture into this part of the glass, and keeps the rest. */
  readonly region?: Rect | undefined;
  /**
   * What `region` counts in: the panel's `native` pixels, which is the default, or `upright` ones.
   * Upright is as `rotate` says, or else as the last picture for the whole glass was turned.
   */
  readonly coordinates?: 'native' | 'upright' | undefined;
}

/** What a refresh did. */
export interface ShowResult {
  /** The mode that was used; `unchanged` when nothing had to be sent. */
  readonly mode: Mode | 'unchanged';
  /** The time from waking the chip to the end of its power-down. */
  readonly durationMs: number;
  /** In °C, where the board passes reads. */
  readonly temperature?: number | undefined;
  /** Present if the panel behaved like another than the chosen one, so the picture may be wrong. */
  readonly mismatch?: Mismatch;
}

/** A sign that the wrong panel is chosen. */
export interface Mismatch {
  /** The refresh ended far too `early` or too `late`, or another `chip` answered a read. */
  readonly reason: 'early' | 'late' | 'chip';
  /** What was seen and what to do about it, for people. */
  readonly message: string;
  /** The ids of the look-alikes that would fit, the likeliest first. */
  readonly panels: readonly string[];
  /** The longest that the chosen panel's refresh is known to take. */
  readonly expectedMs: number;
  /** How long the refresh took. */
  readonly actualMs: number;
}

export function checkedOptions(given: DisplayOptions): DisplayOptions {
  const options = checkedFields('options', given, {
    spiHz: 'number',
    threeWire: 'boolean',
    busyWired: 'boolean',
    checks: 'boolean',
    reset: 'object',
    fullRefreshAfter: 'number',
    limitPartials: 'boolean',
    keepAwakeMs: 'number',
    dailyRefresh: 'boolean',
    onDailyRefreshError: 'function',
    settings: 'object',
    storage: 'object',
  });
  if (!((options.fullRefreshAfter ?? 0) >= 0)) {
    const message = 'fullRefreshAfter counts partial refreshes. Give a number from 0 up.';
    throw new EpaperError('bad-argument', message);
  }
  if (!((options.keepAwakeMs ?? 0) >= 0)) {
    throw new EpaperError('bad-argument', 'keepAwakeMs is a time. Give a number from 0 up.');
  }
  if (options.storage && !hasMethods(options.storage, 'getItem', 'setItem')) {
    const message = 'options.storage lacks getItem or setItem. Pass something like localStorage.';
    throw new EpaperError('bad-argument', message);
  }
  return options;
}
