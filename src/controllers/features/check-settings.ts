import { checkedFields } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { blankPlan } from './blank-plan.js';
import { assertOnScale } from './chips.js';
import { applySettings, type ChipSettings } from './settings.js';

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
