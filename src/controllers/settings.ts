import { checkedFields } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { Mode, Panel } from '../core/panel.js';
import type { ChipSettings } from './chip-settings.js';
import { familyOf } from './families.js';
import type { Datasheet, RefreshPlan } from './family.js';
import { blankPlan } from './recipe/plan.js';
import { assertOnScale, isChip, unsupported } from './registers.js';

/** The family's datasheet, if it covers the panel's chip. */
export function datasheetOf(panel: Panel): Datasheet | undefined {
  const { datasheet } = familyOf(panel);
  return datasheet && isChip(panel.chip, datasheet.chip) ? datasheet : undefined;
}

/** The same, or else throws `unsupported`, naming `what`. */
export function requiredDatasheet(panel: Panel, what: string): Datasheet {
  const datasheet = datasheetOf(panel);
  if (datasheet) return datasheet;
  throw unsupported(panel, what, 'If you have one, use a custom panel or a raw program.');
}

/** The plan with the settings written into it. Throws on one that the chip lacks. */
export function applySettings(panel: Panel, plan: RefreshPlan, mode: Mode, settings: ChipSettings) {
  // A window changes what is planned, not a register.
  const used = Object.entries(settings).find(
    ([name, to]) => name !== 'partialWindow' && to !== false,
  );
  if (!used) return plan;
  // The other modes give the border's waveforms other meanings.
  const border = mode === 'full' || mode === 'fast' ? settings.border : undefined;
  return requiredDatasheet(panel, `settings.${used[0]}`).apply(panel, plan, mode, {
    ...settings,
    border,
  });
}

function assertAmong(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  const message = `${name} cannot be "${value}". Use one of: ${choices.join(', ')}.`;
  throw new EpaperError('bad-argument', message);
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
