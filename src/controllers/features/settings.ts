import type { Mode, Panel } from '../../core/panel.js';
import type { RefreshPlan } from '../plan.js';
import { documentedChip } from './chips.js';
import { applySolomonSettings } from './solomon-settings.js';
import { applyUltraChipSettings } from './ultrachip-settings.js';

/** Waveform tables by the names of their commands, such as `vcomTable`. */
export type WaveformTables = Readonly<Record<string, ArrayLike<number>>>;

/** Departures from the panel's own configuration. `docs/reference/controllers.md` says which chip has which. */
export interface ChipSettings {
  /** The name of an ink, or `floating` to leave the border as it is. For `full` and `fast`. */
  readonly border?: string | undefined;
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
  readonly frameRateHz?: number | undefined;
  /** How long the outputs rest when they change sign: each from 0 to 15. */
  readonly powerSaving?: { readonly vcomWidth: number; readonly sourceWidth: number };
  /** In a partial refresh, sends only the box around what has changed. */
  readonly partialWindow?: boolean | undefined;
  /** Lets the chip run power on, refresh and power off by itself. */
  readonly autoSequence?: boolean | undefined;
  /** Replaces the waveform of a mode. An unbalanced one damages the glass over time. */
  readonly waveforms?: Readonly<Partial<Record<Mode, WaveformTables>>>;
}

const REGISTER_SETTINGS = [
  'border',
  'temperature',
  'vcom',
  'frameRateHz',
  'powerSaving',
  'autoSequence',
  'waveforms',
] as const;

/** The plan with the settings written into it. Throws on one that the chip lacks. */
export function applySettings(
  panel: Panel,
  plan: RefreshPlan,
  mode: Mode,
  settings: ChipSettings,
): RefreshPlan {
  const used = REGISTER_SETTINGS.find((name) => (settings[name] ?? false) !== false);
  if (!used) return plan;
  const chip = documentedChip(panel, `settings.${used}`);
  // The other modes give the border's waveforms other meanings.
  const forMode =
    mode === 'full' || mode === 'fast' ? settings : { ...settings, border: undefined };
  return chip === 'SSD1680'
    ? applySolomonSettings(panel, plan, mode, forMode)
    : applyUltraChipSettings(panel, chip, plan, mode, forMode);
}
