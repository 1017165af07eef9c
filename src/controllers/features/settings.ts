import { checkedFields } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';
import { paletteFor, type Mode, type Panel } from '../../core/panel.js';
import { command, waitForIdle, type PowerDownStep } from '../../core/program.js';
import { UC81XX } from '../commands/index.js';
import { assertReversible, planRefresh } from '../index.js';
import type { RefreshPlan } from '../plan.js';
import { assertOnScale, documentedChip } from './chips.js';
import { isCommand } from './edit.js';
import { applySolomonSettings } from './solomon-settings.js';
import { applyUltraChipSettings } from './ultrachip-settings.js';

/** Waveform tables by the names of their commands, such as `vcomTable`. */
export type WaveformTables = Readonly<Record<string, ArrayLike<number>>>;

/** Departures from the panel's own configuration. `docs/controllers.md` says which chip has which. */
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

const POWER_OFF_MS = 250;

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

/** The plan that draws one ink all over, for when only its other steps matter. */
export function blankPlan(panel: Panel, mode: Mode = 'full'): RefreshPlan {
  const { width, height } = panel;
  const white = paletteFor(panel, mode).findIndex(({ name }) => name === 'white');
  const image = { width, height, inks: new Uint8Array(width * height).fill(Math.max(white, 0)) };
  return planRefresh(panel, { mode, image, previous: image });
}

/** The panel's power-down, for when its high voltage may be on without a refresh to end it. */
export function idlePowerDown(panel: Panel): readonly PowerDownStep[] {
  const { powerDown } = blankPlan(panel);
  const { powerOff } = UC81XX;
  const complete =
    panel.controller === 'ssd16xx' || powerDown.some((step) => isCommand(step, powerOff.code));
  const steps = complete
    ? powerDown
    : [command(powerOff.code), waitForIdle(0, POWER_OFF_MS), ...powerDown];
  assertReversible(panel, steps);
  return steps;
}

function refuse(name: string, value: unknown, choices: readonly string[]): never {
  const message = `${name} cannot be "${String(value)}". Use one of: ${choices.join(', ')}.`;
  throw new EpaperError('bad-argument', message);
}

function assertAmong(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string)) refuse(name, value, choices);
}

/** Unlike with other options, a misspelt name is refused: the panel would be driven otherwise. */
const onlyFields: typeof checkedFields = (name, given, kinds) => {
  for (const key of Object.keys(given)) assertAmong(`A key of ${name}`, key, Object.keys(kinds));
  return checkedFields(name, given, kinds);
};

function copyOf(given: ChipSettings): ChipSettings {
  const { temperature, powerSaving, ...others } = onlyFields('settings', given, {
    border: 'string',
    temperature: 'object',
    vcom: 'number',
    frameRateHz: 'number',
    powerSaving: 'object',
    partialWindow: 'boolean',
    autoSequence: 'boolean',
    waveforms: 'object',
  });
  const sensing = { sensor: 'string', offset: 'number', forced: 'number' } as const;
  const widths = { vcomWidth: 'number', sourceWidth: 'number' } as const;
  return {
    ...others,
    ...(temperature && { temperature: onlyFields('settings.temperature', temperature, sensing) }),
    ...(powerSaving && { powerSaving: onlyFields('settings.powerSaving', powerSaving, widths) }),
  };
}

/** Finds a mistake when the display is made, not at the first refresh in some mode. */
export function checkedSettings(panel: Panel, given: ChipSettings): ChipSettings {
  const settings = copyOf(given);
  if (Object.keys(settings).length === 0) return settings;
  const { border, temperature = {}, waveforms = {} } = settings;
  for (const mode of Object.keys(waveforms)) assertAmong("A waveform's mode", mode, panel.modes);
  assertAmong('settings.border', border, [...panel.palette.map(({ name }) => name), 'floating']);
  assertAmong('settings.temperature.sensor', temperature.sensor, ['internal', 'external']);
  if (temperature.forced !== undefined) {
    // Beyond its range, a panel keeps special waveforms or none.
    const [min, max] = panel.limits.temperature ?? [0, 40];
    assertOnScale('settings.temperature.forced', temperature.forced, { min, max, step: 1 });
  }
  for (const mode of panel.modes) applySettings(panel, blankPlan(panel, mode), mode, settings);
  return settings;
}
