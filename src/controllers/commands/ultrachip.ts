import type { CommandSet } from './table.js';

/** The core that every controller with an active-low BUSY shares. */
export const ULTRACHIP_COMMANDS = {
  panelSetting: { code: 0x00 },
  powerSetting: { code: 0x01 },
  powerOff: { code: 0x02 },
  powerOffSequence: { code: 0x03 },
  powerOn: { code: 0x04 },
  booster: { code: 0x06 },
  deepSleep: { code: 0x07 },
  writeData: { code: 0x10 },
  dataStop: { code: 0x11 },
  refresh: { code: 0x12 },
  frameRate: { code: 0x30 },
  readTemperature: { code: 0x40 },
  selectSensor: { code: 0x41 },
  writeExternalSensor: { code: 0x42 },
  readExternalSensor: { code: 0x43 },
  dataInterval: { code: 0x50 },
  detectLowVoltage: { code: 0x51 },
  gateSourceGap: { code: 0x60 },
  resolution: { code: 0x61 },
  revision: { code: 0x70 },
  measureVcom: { code: 0x80 },
  readVcom: { code: 0x81 },
  vcom: { code: 0x82 },
  powerSaving: { code: 0xe3 },
} as const satisfies CommandSet;
