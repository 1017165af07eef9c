import { evenWhileBusy, irreversible, pixels, reads, takes, type NamesIn } from '../commands.js';
import type { Ssd16xxModel } from './models.js';

export type Ssd16xxCommand = NamesIn<ReturnType<typeof ssd16xxCommands | typeof ramCommands>>;

/** The commands that the second chip of a pair takes with their top bit set. */
export function ramCommands(model: Ssd16xxModel) {
  const xBytes = model.pixelAddresses ? 2 : 1;
  const yBytes = model.byteRows ? 1 : 2;
  return {
    0x11: takes('data entry mode', 1),
    0x24: pixels('write black/white RAM'),
    0x26: model.alternatesPlanes ? undefined : pixels('write red RAM'),
    0x44: takes('X window', 2 * xBytes),
    0x45: takes('Y window', 2 * yBytes, 4),
    0x4e: takes('X counter', xBytes),
    0x4f: takes('Y counter', yBytes, 2),
  };
}

/** From the SSD1680 datasheet, with the older chips' commands as their drivers send them. */
export function ssd16xxCommands(model: Ssd16xxModel) {
  return {
    0x01: takes('driver output', model.byteRows ? 2 : 3, 3),
    0x03: takes('gate voltage', 1),
    0x04: takes('source voltage', 3),
    0x08: irreversible('program initial code'),
    0x09: takes('write initial code', 4),
    0x0a: reads('read initial code'),
    0x0c: takes('booster soft start', model.alternatesPlanes ? 3 : 4, model.pixelAddresses ? 5 : 4),
    0x0f: takes('first gate', 2),
    0x10: takes('deep sleep', 1),
    0x12: takes('software reset', 0),
    0x14: takes('high voltage detection', 0, 1),
    0x15: takes('supply detection', 1),
    0x18: takes('temperature sensor', 1),
    0x1a: takes('write temperature', 1, 2),
    0x1b: reads('read temperature'),
    0x1c: takes('write to external sensor', 3),
    0x20: takes('master activation', 0),
    0x21: takes('update control 1', 1, 2),
    0x22: takes('update control 2', 1),
    0x27: reads('read RAM'),
    0x28: takes('sense VCOM', 0),
    0x29: takes('VCOM sense duration', 1),
    0x2a: irreversible('program VCOM'),
    0x2b: takes('VCOM control', 2),
    0x2c: takes('VCOM', 1),
    0x2d: reads('read display options'),
    0x2e: reads('read user id'),
    0x2f: evenWhileBusy(reads('read status')),
    0x30: irreversible('program waveform'),
    0x31: takes('load waveform', 0),
    0x32: takes('write waveform', model.tableBytes),
    0x34: takes('calculate CRC', 0),
    0x35: reads('read CRC'),
    0x36: irreversible('program OTP selection'),
    0x37: takes('display options', model.optionBytes ?? 10),
    0x38: takes('user id', 10),
    0x39: irreversible('OTP programming mode'),
    0x3a: takes('dummy line period', 1),
    0x3b: takes('gate line width', 1),
    0x3c: takes('border', 1),
    0x3f: takes('end option', 1),
    0x41: takes('RAM to read', 1),
    0x46: takes('fill red RAM', 1),
    0x47: takes('fill black/white RAM', 1),
    0x74: takes('analog block control', 1),
    0x7e: takes('digital block control', 1),
    0x7f: model.alternatesPlanes ? undefined : evenWhileBusy(takes('no operation', 0)),
    0xff: model.alternatesPlanes ? evenWhileBusy(takes('no operation', 0)) : undefined,
  };
}
