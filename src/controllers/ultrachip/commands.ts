import { hexByte } from '../../core/bytes.js';
import type { Commands } from '../family.js';

/** The core that every controller with an active-low BUSY shares. */
export const COMMANDS = {
  panelSetting: 0x00,
  powerSetting: 0x01,
  powerOff: 0x02,
  powerOffSequence: 0x03,
  powerOn: 0x04,
  booster: 0x06,
  deepSleep: 0x07,
  writeData: 0x10,
  dataStop: 0x11,
  refresh: 0x12,
  frameRate: 0x30,
  readTemperature: 0x40,
  selectSensor: 0x41,
  writeExternalSensor: 0x42,
  readExternalSensor: 0x43,
  dataInterval: 0x50,
  detectLowVoltage: 0x51,
  gateSourceGap: 0x60,
  resolution: 0x61,
  revision: 0x70,
  measureVcom: 0x80,
  readVcom: 0x81,
  vcom: 0x82,
  powerSaving: 0xe3,
};

/** Commands that vendors' drivers send and no datasheet has, named as in `undocumented4D`. */
export function undocumented(...codes: number[]): Commands {
  const nameOf = (code: number) => `undocumented${hexByte(code).toUpperCase()}`;
  return Object.fromEntries(codes.map((code) => [nameOf(code), code]));
}
