import { command, isCommand } from '../../core/program.js';
import type { Datasheet, Steps } from '../family.js';
import { encodeVcom, lastData, tableWrites, unsupported, withWrite } from '../registers.js';
import { COMMANDS, PLANE_COMMANDS } from './commands.js';
import { runStages, SENSORS, VCOM } from './reads.js';

/** The border follows the waveform table of an ink, or is left floating. */
const BORDERS: Record<string, number> = { black: 0x04, white: 0x05, red: 0x06, floating: 0xc0 };

/** Stages of the update sequence. */
const CLOCK_ON_AND_OFF = 0x81;
const READ_SENSOR = 0x20;
const LOAD_WAVEFORM = 0x10;
const MODE_2 = 0x08;

/**
 * Loading a waveform from OTP also loads VCOM, and the usual sequence loads and displays in one
 * go. So it is split, and the overrides go in between.
 */
function withOverrides(load: Steps, forced: number | undefined, overrides: Steps): Steps {
  const { updateSequence, writeTemperature } = COMMANDS;
  const stages = lastData(load, updateSequence)?.[0] ?? 0xff;
  // A mode that skips the sensor has picked its waveform already.
  const forcing = forced !== undefined && (stages & READ_SENSOR) !== 0;
  if (!forcing && overrides.length === 0) return load;

  const loading = stages & (LOAD_WAVEFORM | MODE_2 | (forcing ? 0 : READ_SENSOR));
  const last = load.findLastIndex((step) => isCommand(step, updateSequence));
  return [
    ...load.filter((_, index) => index !== last),
    ...(forcing ? [command(writeTemperature, [forced, 0])] : []),
    ...(stages & LOAD_WAVEFORM ? runStages(CLOCK_ON_AND_OFF | loading) : []),
    ...overrides,
    command(updateSequence, [stages & ~(READ_SENSOR | LOAD_WAVEFORM)]),
  ];
}

export const applySettings: Datasheet['apply'] = (panel, plan, mode, settings) => {
  const { border, temperature, vcom, waveforms } = settings;
  if (temperature?.offset !== undefined) throw unsupported(panel, 'a temperature offset');
  if (settings.powerSaving) throw unsupported(panel, 'power saving');
  if (settings.autoSequence) throw unsupported(panel, 'an auto sequence');
  if (settings.frameRateHz !== undefined) {
    throw unsupported(panel, 'a frame rate register', 'Set bytes 144 to 149 of a waveform.');
  }
  let { load } = plan;
  const set = (code: number, byte: number) => {
    load = withWrite(load, command(code, [byte]), Object.values(PLANE_COMMANDS));
  };
  if (border !== undefined) {
    const code = BORDERS[border];
    if (code === undefined) throw unsupported(panel, `a ${border} border`);
    set(COMMANDS.border, code);
  }
  if (temperature?.sensor) set(COMMANDS.selectSensor, SENSORS[temperature.sensor]);
  const tables = waveforms?.[mode];
  const overrides = [
    ...(tables ? tableWrites(panel, COMMANDS, { waveform: 153 }, tables) : []),
    ...(vcom === undefined ? [] : [command(COMMANDS.vcom, [encodeVcom(VCOM, vcom)])]),
  ];
  return { ...plan, load: withOverrides(load, temperature?.forced, overrides) };
};
