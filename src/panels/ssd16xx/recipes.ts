import type { Instruction, Plane, Recipe } from '../../core/recipe.js';
import type { Entry, PanelDefaults } from '../entry.js';
import { MONO, WITH_RED } from '../inks.js';
import type { PartialTables } from './waveforms.js';

export const SSD16XX_MONO: PanelDefaults = {
  controller: 'ssd16xx',
  busyLevel: 1,
  palette: MONO,
  refreshMs: { full: 5000, fast: 3000, partial: 1000, grey4: 6000 },
};
export const SSD16XX_RED = {
  ...SSD16XX_MONO,
  palette: WITH_RED,
  refreshMs: { full: 27_000, partial: 2000 },
};

export const black = (...codes: number[]): Plane => ({ command: 'writeBlackRam', codes });
export const red = (...codes: number[]): Plane => ({ command: 'writeRedRam', codes });

export const PICTURE = [black(0, 1)];
export const IN_BOTH_PLANES = [black(0, 1), red(0, 1)];
export const OVER_BLACK = [black(0, 1), red(0, 0)];
export const BLACK_AND_RED = [black(0, 1, 1), red(0, 0, 1)];
/** RAM does not outlast a power cut, so the old picture is always sent again. */
export const OLD_AND_NEW = [{ ...red(0, 1), previous: true }, black(0, 1)];
export const GREYS_BLACK_HIGH = [black(1, 0, 0, 1), red(1, 0, 1, 0)];
export const GREYS_WHITE_HIGH = [black(0, 1, 1, 0), red(0, 1, 0, 1)];

/** What `activate` does: where the waveform comes from, and whether it drives only changes. */
export const OTP_FULL = 'updateSequence f7';
export const OTP_PARTIAL = 'updateSequence ff';
export const OTP_AT_SET_TEMPERATURE = 'updateSequence d7';
export const LOADED_FULL = 'updateSequence c7';
export const LOADED_PARTIAL = 'updateSequence cf';

/** An activation ahead of or after the refresh itself. */
export const run = (sequence: string, ms: number) => [
  `updateSequence ${sequence}`,
  'activate',
  `wait ${ms}ms`,
];

export const RESET = ['softReset', 'wait 20ms'];
export const GATES = 'driverOutput lastGate 00';
export const INTERNAL_SENSOR = 'selectSensor 80';
export const FROM_SOURCE_8 = 'updateOptions 00 80';
/** Reads the old plane as zeros, so that every pixel is driven. */
export const IGNORE_OLD = 'updateOptions 40 00';
export const USE_OLD = 'updateOptions 00 00';
export const WHITE_BORDER = 'border 05';
export const KEEP_BORDER = 'border 80';
export const SWAP_PLANES = 'displayOptions 00*5 40 00*4';
export const LOAD_OTP = run('b1', 200);
export const ANALOG_ON = run('c0', 200);
export const SLEEP = ['deepSleep 01'];
export const SLEEP_WITHOUT_RAM = ['deepSleep 03'];
/** For recipes that switch the high voltage on outside the refresh itself. */
export const ANALOG_OFF = run('83', 300);
/** The same for the chips before the SSD1680. */
export const OLD_ANALOG_OFF = run('c3', 200);

/** Makers keep special waveforms at unrealistic temperatures; which one is up to each panel. */
export function loadOtpAt(temperature: string): Instruction[] {
  return [`writeTemperature ${temperature}`, ...run('91', 200)];
}

export function voltages(gate: string, sources: string, vcom: string): Instruction[] {
  return [`gateVoltage ${gate}`, `sourceVoltage ${sources}`, `vcom ${vcom}`];
}

export function recipe(
  init: readonly Instruction[],
  planes: readonly Plane[],
  sequence: Instruction,
  powerDown: readonly Instruction[] = SLEEP,
): Recipe {
  return { init, planes, beforeRefresh: [sequence], refresh: 'activate', powerDown };
}

/** A partial refresh with a table from the host, and the high voltage switched on ahead of it. */
export function partialWithTable(init: readonly Instruction[], sequence: Instruction): Recipe {
  const ready = [...init, SWAP_PLANES, KEEP_BORDER, ...ANALOG_ON];
  return recipe(ready, OLD_AND_NEW, sequence, [...ANALOG_OFF, ...SLEEP]);
}

/**
 * These chips have no waveform in OTP, and leave the high voltage on after a refresh. No command
 * writes their old picture: it is whatever was displayed last. So a partial refresh first displays
 * the old picture with a table that drives nothing. No vendor does that, hence `experimentalModes`.
 * A chip that is kept awake needs no such pass, and gets the vendor's own partial refresh.
 */
export function firstGeneration(
  vcom: string,
  full: Instruction,
  partial: PartialTables,
  ...border: Instruction[]
) {
  const init = [
    GATES,
    'booster d7 d6 9d',
    `vcom ${vcom}`,
    'dummyLines 1a',
    'gateLineWidth 08',
    ...border,
  ];
  const powerDown = [...OLD_ANALOG_OFF, ...SLEEP];
  const sequence = 'updateSequence c4';
  return {
    experimentalModes: ['partial'],
    full: recipe([...init, full], PICTURE, sequence, powerDown),
    partial: {
      ...recipe(
        [...init, partial.idle],
        [
          { ...black(0, 1), previous: true },
          {
            ...black(0, 1),
            before: [sequence, 'activate', 'wait 1000ms', partial.driving],
            secondPass: true,
          },
        ],
        sequence,
        powerDown,
      ),
      whileAwake: [partial.driving],
    },
  } satisfies Partial<Entry>;
}

/** A table for the SSD1680 or SSD1681, with the voltages that it was made for. */
export function withLevels(
  table: Instruction,
  sources: string,
  vcom: string,
  end = '22',
): Instruction[] {
  return [table, 'wait 10ms', `waveformEnd ${end}`, ...voltages('17', sources, vcom)];
}

export const BLOCK_CONTROL = ['analogControl 54', 'digitalControl 3b'];

/** The 2.13-inch panels on the SSD1675, whose frame rate is set by two timings. */
export function initSsd1675(vcom: string, dummyLines = '30', lineWidth = '0a'): Instruction[] {
  return [
    ...BLOCK_CONTROL,
    GATES,
    'border 03',
    ...voltages('15', '41 a8 32', vcom),
    `dummyLines ${dummyLines}`,
    `gateLineWidth ${lineWidth}`,
  ];
}

// The SSD1677.
export const strongBooster = (last: string) => `booster ae c7 c3 c0 ${last}`;
export const FILL_RAM = ['fillRedRam f7', 'wait 200ms', 'fillBlackRam f7', 'wait 200ms'];
export const INIT_13IN3 = [...RESET, strongBooster('80'), GATES, INTERNAL_SENSOR];

/** The 880×528 glass hangs on the last of 688 gates, which are scanned backwards. */
export function init7in5Hd(border: Instruction): Instruction[] {
  const gates = 'driverOutput af 02 01';
  return [...RESET, ...FILL_RAM, strongBooster('40'), gates, border, INTERNAL_SENSOR, ...LOAD_OTP];
}

const FIRST_CHIP = [
  'dataEntry 01',
  'columnRange 00 31',
  'rowRange lastGate 00 00',
  'columnCounter 00',
  'rowCounter lastGate',
];
const SECOND_CHIP = [
  'secondDataEntry 00',
  'secondColumnRange 31 00',
  'secondRowRange lastGate 00 00',
  'secondColumnCounter 31',
  'secondRowCounter lastGate',
];
export const DUAL = { dual: true, mirrorY: true };

/** The 5.79-inch panels have two chips of 400 columns, which overlap by eight. */
export function onBothChips(planes: readonly Plane[]): Plane[] {
  const second = (command: string) => command.replace('write', 'secondWrite');
  return [
    ...planes.map((plane): Plane => ({ ...plane, columns: [0, 400], before: FIRST_CHIP })),
    ...planes.map((plane): Plane => ({
      ...plane,
      command: second(plane.command),
      columns: [392, 400],
      before: SECOND_CHIP,
    })),
  ];
}
