import type { Mode, Panel } from '../../core/panel.js';
import { command, expectedWait, waitForRefresh } from '../../core/program.js';
import { JD796XX, UC81XX } from '../commands/index.js';
import type { RefreshPlan } from '../plan.js';
import { encodeVcom, unsupported } from './chips.js';
import { isCommand, registerValue, tableCommands, withRegister } from './edit.js';
import type { ChipSettings } from './settings.js';
import {
  DEFAULT_DATA_INTERVAL,
  encodeBorder,
  encodeFrameRate,
  encodePowerSaving,
  encodeSensor,
  tableLengths,
  type UltraChip,
} from './ultrachip-registers.js';

const WAVEFORM_FROM_REGISTERS = 0x20;
const JD_VCOM_FROM_REGISTER = 0x80;
const USE_FORCED_TEMPERATURE = 0x02;
const POWER_ON_REFRESH_POWER_OFF = 0xa5;

/** Hands power on, refresh and power off to the chip, as one command with one wait. */
function asAutoSequence(plan: RefreshPlan): RefreshPlan {
  const powerOn = plan.load.findIndex((step) => isCommand(step, UC81XX.powerOn.code));
  const afterPowerOn = plan.load.slice(powerOn + 1, powerOn + 2);
  const expectedMs = expectedWait([...afterPowerOn, ...plan.refresh, ...plan.powerDown]);
  const start = command(JD796XX.autoSequence.code, [POWER_ON_REFRESH_POWER_OFF]);
  return {
    ...plan,
    load:
      powerOn < 0
        ? plan.load
        : plan.load.toSpliced(powerOn, plan.load[powerOn + 1]?.op === 'wait' ? 2 : 1),
    refresh: [start, waitForRefresh(0, expectedMs)],
  };
}

export function applyUltraChipSettings(
  panel: Panel,
  chip: UltraChip,
  plan: RefreshPlan,
  mode: Mode,
  settings: ChipSettings,
): RefreshPlan {
  const { border, temperature = {}, vcom, frameRateHz, powerSaving, autoSequence } = settings;
  const { powerOn, writeData, dataInterval, panelSetting, selectSensor } = UC81XX;
  let { load } = plan;
  const set = (code: number, data: ArrayLike<number>) => {
    load = withRegister(load, code, data, [powerOn.code, writeData.code]);
  };

  if (border !== undefined) {
    const interval = registerValue(load, dataInterval.code) ?? DEFAULT_DATA_INTERVAL[chip];
    set(dataInterval.code, [encodeBorder(panel, chip, interval, border)]);
  }
  if (vcom !== undefined) {
    const source = chip === 'JD79667' ? JD_VCOM_FROM_REGISTER : 0;
    set(UC81XX.vcom.code, [source | encodeVcom(chip, vcom)]);
  }
  if (frameRateHz !== undefined) set(UC81XX.frameRate.code, [encodeFrameRate(chip, frameRateHz)]);
  if (powerSaving) set(UC81XX.powerSaving.code, [encodePowerSaving(powerSaving)]);

  if (temperature.sensor !== undefined || temperature.offset !== undefined) {
    const data = [encodeSensor(panel, chip, temperature)];
    // The JD79667 takes this command only with its high voltage on.
    if (chip !== 'JD79667') set(selectSensor.code, data);
    else if (!autoSequence) load = [...load, command(selectSensor.code, data)];
    else throw unsupported(panel, 'a choice of sensor within the auto sequence');
  }
  if (temperature.forced !== undefined) {
    if (chip !== 'UC8151') throw unsupported(panel, 'a forced temperature');
    // A mode that forces one itself does so to pick its waveform.
    if (registerValue(load, UC81XX.forceTemperature.code) === undefined) {
      set(UC81XX.cascade.code, [USE_FORCED_TEMPERATURE]);
      set(UC81XX.forceTemperature.code, [temperature.forced]);
    }
  }

  const tables = settings.waveforms?.[mode];
  if (tables) {
    for (const { code, data } of tableCommands(panel, tables, tableLengths(panel, chip)))
      set(code, data);
    load = load.map((step) =>
      isCommand(step, panelSetting.code)
        ? command(
            step.code,
            step.data.map((byte, at) => (at ? byte : byte | WAVEFORM_FROM_REGISTERS)),
          )
        : step,
    );
  }

  if (!autoSequence) return { ...plan, load };
  if (chip !== 'JD79667') throw unsupported(panel, 'an auto sequence');
  return asAutoSequence({ ...plan, load });
}
