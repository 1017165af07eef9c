import type { Mode, Panel } from '../../core/panel.js';
import { command, type PowerDownStep } from '../../core/program.js';
import { SSD16XX } from '../commands/index.js';
import type { RefreshPlan } from '../plan.js';
import { encodeVcom, unsupported } from './chips.js';
import { isCommand, registerValue, tableCommands, withRegister } from './edit.js';
import { SSD_SENSOR, ssdSequence } from './probes.js';
import type { ChipSettings } from './settings.js';

/** The border follows the waveform table of an ink, or is left floating. */
const BORDERS: Readonly<Record<string, number>> = {
  black: 0x04,
  white: 0x05,
  red: 0x06,
  floating: 0xc0,
};

/** Stages of the update sequence. */
const CLOCK_ON_AND_OFF = 0x81;
const READ_SENSOR = 0x20;
const LOAD_WAVEFORM = 0x10;
const MODE_2 = 0x08;

function assertSupported(panel: Panel, settings: ChipSettings): void {
  if (settings.temperature?.offset !== undefined) throw unsupported(panel, 'a temperature offset');
  if (settings.powerSaving) throw unsupported(panel, 'power saving');
  if (settings.autoSequence) throw unsupported(panel, 'an auto sequence');
  if (settings.frameRateHz !== undefined) {
    throw unsupported(panel, 'a frame rate register', 'Set bytes 144 to 149 of a waveform.');
  }
}

/**
 * Loading a waveform from OTP also loads VCOM, and the usual sequence loads and displays in one
 * go. So it is split, and the overrides go in between.
 */
function withOverrides(
  load: readonly PowerDownStep[],
  forced: number | undefined,
  overrides: readonly PowerDownStep[],
): readonly PowerDownStep[] {
  const { updateSequence, writeTemperature } = SSD16XX;
  const stages = registerValue(load, updateSequence.code) ?? 0xff;
  // A mode that skips the sensor has picked its waveform already.
  const forcing = forced !== undefined && (stages & READ_SENSOR) !== 0;
  if (!forcing && overrides.length === 0) return load;

  const loading = stages & (LOAD_WAVEFORM | MODE_2 | (forcing ? 0 : READ_SENSOR));
  const last = load.findLastIndex((step) => isCommand(step, updateSequence.code));
  return [
    ...load.filter((_, index) => index !== last),
    ...(forcing ? [command(writeTemperature.code, [forced, 0])] : []),
    ...(stages & LOAD_WAVEFORM ? ssdSequence(CLOCK_ON_AND_OFF | loading) : []),
    ...overrides,
    command(updateSequence.code, [stages & ~(READ_SENSOR | LOAD_WAVEFORM)]),
  ];
}

export function applySolomonSettings(
  panel: Panel,
  plan: RefreshPlan,
  mode: Mode,
  settings: ChipSettings,
): RefreshPlan {
  assertSupported(panel, settings);
  const { border, temperature, vcom, waveforms } = settings;
  const picture = [SSD16XX.writeBlackRam.code, SSD16XX.writeRedRam.code];
  let { load } = plan;
  if (border !== undefined) {
    const code = BORDERS[border];
    if (code === undefined) throw unsupported(panel, `a ${border} border`);
    load = withRegister(load, SSD16XX.border.code, [code], picture);
  }
  if (temperature?.sensor) {
    load = withRegister(load, SSD16XX.selectSensor.code, [SSD_SENSOR[temperature.sensor]], picture);
  }
  const tables = waveforms?.[mode];
  const overrides = [
    ...(tables ? tableCommands(panel, tables, { waveform: 153 }) : []),
    ...(vcom === undefined ? [] : [command(SSD16XX.vcom.code, [encodeVcom('SSD1680', vcom)])]),
  ];
  return { ...plan, load: withOverrides(load, temperature?.forced, overrides) };
}
