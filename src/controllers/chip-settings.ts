import type { Mode } from '../core/panel.js';

/** Waveform tables by the names of their commands, such as `vcomTable`. */
export type WaveformTables = Readonly<Record<string, ArrayLike<number>>>;

/** Departures from the panel's own configuration. `docs/reference/controllers.md` says which chip has which. */
export interface ChipSettings {
  /** The name of an ink, or `floating` to leave the border as it is. For `full` and `fast`. */
  readonly border?: string | undefined;
  /** Where the temperature that picks the waveform comes from. */
  readonly temperature?: {
    /** `external` is an LM75 on the panel's I²C pins. */
    readonly sensor?: 'internal' | 'external';
    /** Added by the chip to what it measures, in °C. */
    readonly offset?: number;
    /** Picks the waveform for this many °C, whatever the sensor says. */
    readonly forced?: number;
  };
  /** In volts, so negative. */
  readonly vcom?: number | undefined;
  /** The rate at which the waveform is played. A lower one makes a refresh longer. */
  readonly frameRateHz?: number | undefined;
  /** How long the outputs rest when they change sign: each from 0 to 15. */
  readonly powerSaving?: {
    /** For VCOM. */
    readonly vcomWidth: number;
    /** For the source outputs. */
    readonly sourceWidth: number;
  };
  /** In a partial refresh, sends only the box around what has changed. */
  readonly partialWindow?: boolean | undefined;
  /** Lets the chip run power on, refresh and power off by itself. */
  readonly autoSequence?: boolean | undefined;
  /** Replaces the waveform of a mode. An unbalanced one damages the glass over time. */
  readonly waveforms?: Readonly<Partial<Record<Mode, WaveformTables>>>;
}
