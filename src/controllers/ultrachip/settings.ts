import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { command, expectedWait, isCommand, waitForRefresh } from '../../core/program.js';
import type { ChipSettings } from '../chip-settings.js';
import type { Commands, Datasheet, RefreshPlan } from '../family.js';
import { range } from '../recipe/layout.js';
import { assertOnScale, encodeVcom, lastData, tableWrites, unsupported } from '../registers.js';
import { withWrite, type VcomScale } from '../registers.js';
import { COMMANDS } from './commands.js';
import { EXTERNAL_SENSOR } from './shared.js';

/** How one chip encodes the settings. What is left out, it does not have. */
export interface Registers {
  readonly commands: Commands;
  /** The data interval register after a reset. Its top bits choose the border. */
  readonly dataInterval: number;
  /** That register with another border, if the chip has a code for it. */
  readonly border: (panel: Panel, interval: number, border: string) => number | undefined;
  /** `override` is the bit that makes the chip take VCOM from the register. */
  readonly vcom: VcomScale & { readonly override?: number };
  readonly frameRate: {
    /** The code of each rate in Hz. */
    readonly codes: ReadonlyMap<number, number>;
    /** The rate of a code or, without one, after a reset. */
    readonly hzOf: (code?: number) => number;
  };
  /** In °C. */
  readonly offsetStep?: number;
  /** It takes `selectSensor` only with its high voltage on. */
  readonly sensorNeedsPower?: boolean;
  readonly forceTemperature?: { readonly cascade: number; readonly value: number };
  /** The length of each waveform table, by its command's name. */
  readonly tables?: Readonly<Record<string, number>>;
  readonly autoSequence?: number;
}

export const NORMAL_POLARITY = 0x10;
const WAVEFORM_FROM_REGISTERS = 0x20;
const USE_FORCED_TEMPERATURE = 0x02;
const POWER_ON_REFRESH_POWER_OFF = 0xa5;

/** A multiplier in bits 5 to 3, and a divider in bits 2 to 0. */
const pllHz = (code = 0x3c) => Math.round((200 * ((code >> 3) & 7)) / (7 * (code & 7)));
/** The datasheets disagree on the multipliers 1 and 5. Vendors use 7, so it comes last and wins ties. */
const PLL_CODES = [2, 3, 4, 6, 7].flatMap((multiplier) => range((multiplier << 3) + 1, 7));
/** The frame rates of the UC8151 and the UC8159. */
export const PLL = { codes: new Map(PLL_CODES.map((code) => [pllHz(code), code])), hzOf: pllHz };

/** For chips whose border takes a pixel's code, or else the code `floating`. */
export function borderByPixelCode(floating: number): Registers['border'] {
  return ({ palette, recipes }, interval, border) => {
    const ink = palette.findIndex(({ name }) => name === border);
    const code = border === 'floating' ? floating : recipes.full.planes[0]?.codes[ink];
    if (code === undefined || !(interval & NORMAL_POLARITY)) return undefined;
    return (code << 5) | (interval & 0x1f);
  };
}

export function tablesOf(length: number, ...names: string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [`${name}Table`, length]));
}

function encodeFrameRate({ frameRate: { codes } }: Registers, hz: number): number {
  const code = codes.get(hz);
  if (code !== undefined) return code;
  const choices = [...codes.keys()].sort((a, b) => a - b).join(', ');
  throw new EpaperError('bad-argument', `settings.frameRateHz is ${hz}. Use one of: ${choices}.`);
}

function encodeOffset(panel: Panel, { offsetStep: step }: Registers, offset: number): number {
  if (!step) throw unsupported(panel, 'a temperature offset');
  assertOnScale('settings.temperature.offset', offset, { min: -8 * step, max: 7 * step, step });
  return Math.round(offset / step) & 0x0f;
}

function encodePowerSaving(widths: NonNullable<ChipSettings['powerSaving']>): number {
  for (const name of ['vcomWidth', 'sourceWidth'] as const) {
    assertOnScale(`settings.powerSaving.${name}`, widths[name], { min: 0, max: 15, step: 1 });
  }
  return (widths.vcomWidth << 4) | widths.sourceWidth;
}

/** Hands power on, refresh and power off to the chip, as one command with one wait. */
function asAutoSequence({ load, refresh, powerDown }: RefreshPlan, code: number): RefreshPlan {
  const powerOn = load.findIndex((step) => isCommand(step, COMMANDS.powerOn));
  const next = load.slice(powerOn + 1, powerOn + 2);
  const expectedMs = expectedWait([...next, ...refresh, ...powerDown]);
  return {
    load: powerOn < 0 ? load : load.toSpliced(powerOn, next[0]?.op === 'wait' ? 2 : 1),
    refresh: [command(code, [POWER_ON_REFRESH_POWER_OFF]), waitForRefresh(0, expectedMs)],
    powerDown,
  };
}

export function settingsFor(chip: Registers): Datasheet['apply'] {
  return (panel, plan, mode, settings) => {
    const { border, temperature = {}, vcom, frameRateHz, powerSaving, autoSequence } = settings;
    const { sensor, offset, forced } = temperature;
    let { load, refresh } = plan;
    const set = (code: number, data: ArrayLike<number>) => {
      load = withWrite(load, command(code, data), [COMMANDS.powerOn, COMMANDS.writeData]);
    };

    if (border !== undefined) {
      const interval = lastData(load, COMMANDS.dataInterval)?.[0] ?? chip.dataInterval;
      const byte = chip.border(panel, interval, border);
      if (byte === undefined) throw unsupported(panel, `a ${border} border`);
      set(COMMANDS.dataInterval, [byte]);
    }
    const { override = 0 } = chip.vcom;
    if (vcom !== undefined) set(COMMANDS.vcom, [override | encodeVcom(chip.vcom, vcom)]);
    if (frameRateHz !== undefined) {
      // A waveform is counted in frames, so it lasts longer at a lower rate.
      const slowdown = chip.frameRate.hzOf(lastData(load, COMMANDS.frameRate)?.[0]) / frameRateHz;
      if (slowdown > 1)
        refresh = refresh.with(-1, waitForRefresh(0, slowdown * expectedWait(refresh)));
      set(COMMANDS.frameRate, [encodeFrameRate(chip, frameRateHz)]);
    }
    if (powerSaving) set(COMMANDS.powerSaving, [encodePowerSaving(powerSaving)]);

    if (sensor !== undefined || offset !== undefined) {
      const external = sensor === 'external' ? EXTERNAL_SENSOR : 0;
      const data = [external | (offset === undefined ? 0 : encodeOffset(panel, chip, offset))];
      if (!chip.sensorNeedsPower) set(COMMANDS.selectSensor, data);
      else if (!autoSequence) load = [...load, command(COMMANDS.selectSensor, data)];
      else throw unsupported(panel, 'a choice of sensor within the auto sequence');
    }
    if (forced !== undefined) {
      if (!chip.forceTemperature) throw unsupported(panel, 'a forced temperature');
      // A mode that forces one itself does so to pick its waveform.
      if (!lastData(load, chip.forceTemperature.value)) {
        set(chip.forceTemperature.cascade, [USE_FORCED_TEMPERATURE]);
        set(chip.forceTemperature.value, [forced]);
      }
    }

    const tables = settings.waveforms?.[mode];
    if (tables) {
      if (!chip.tables) throw unsupported(panel, 'waveform tables');
      const writes = tableWrites(panel, chip.commands, chip.tables, tables);
      for (const { code, data } of writes) set(code, data);
      const fromRegisters = (byte: number, at: number) => byte | (at ? 0 : WAVEFORM_FROM_REGISTERS);
      load = load.map((step) =>
        isCommand(step, COMMANDS.panelSetting)
          ? { ...step, data: step.data.map(fromRegisters) }
          : step,
      );
    }

    if (!autoSequence) return { ...plan, load, refresh };
    if (chip.autoSequence === undefined) throw unsupported(panel, 'an auto sequence');
    return asAutoSequence({ ...plan, load, refresh }, chip.autoSequence);
  };
}
