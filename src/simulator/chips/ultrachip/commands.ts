import { hexByte } from '../../../core/bytes.js';
import { evenWhileBusy, irreversible, pixels, reads, takes, undocumented } from '../commands.js';
import type { CommandTable, NamesIn } from '../commands.js';

export type UltraChipCommand =
  | NamesIn<ReturnType<typeof uc8151Commands | typeof colourCommands> | typeof UC8159_COMMANDS>
  | `table ${string}`;

/** What the UC8151, UC8159 and JD79667 datasheets have in common. */
const SHARED = {
  0x00: takes('panel setting', 1, 2),
  0x02: takes('power off', 0),
  0x03: takes('power-off sequence', 1),
  0x04: takes('power on', 0),
  0x06: takes('booster soft start', 3),
  0x07: takes('deep sleep', 1),
  0x10: pixels('data transmission'),
  0x11: reads('data stop'),
  0x12: takes('refresh', 0),
  0x30: takes('frame rate', 1),
  0x40: reads('read temperature'),
  0x41: takes('temperature sensor', 1),
  0x42: takes('write to external sensor', 3),
  0x43: reads('read external sensor'),
  0x50: takes('data interval', 1),
  0x51: reads('low-power detection'),
  0x60: takes('gate and source timing', 1),
  0x61: takes('resolution', 4),
  0x70: evenWhileBusy(reads('revision')),
  0x71: evenWhileBusy(reads('status')),
  0x80: takes('measure VCOM', 1),
  0x81: evenWhileBusy(reads('read VCOM')),
  0x82: takes('VCOM', 1),
  0xe3: takes('power saving', 1),
};

function windows(bytes: number) {
  return {
    0x90: takes('partial window', bytes),
    0x91: takes('partial in', 0),
    0x92: takes('partial out', 0),
  };
}

/** Waveform tables under a range of opcodes, each named after its own: `table 21`. */
export function tables(first: number, last: number, min: number, max = min): CommandTable {
  const codes = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return Object.fromEntries(codes.map((code) => [code, takes(`table ${hexByte(code)}`, min, max)]));
}

/** `addressBytes` is how many bytes a width and a height take together: 2, 3 or 4. */
export function uc8151Commands(addressBytes: number) {
  return {
    ...SHARED,
    ...windows(2 * addressBytes + 1),
    ...tables(0x20, 0x20, 36, 44),
    ...tables(0x21, 0x25, 36, 42),
    0x01: takes('power setting', 4, 5),
    0x05: takes('power on measure', 0),
    0x13: pixels('data transmission 2'),
    0x17: takes('auto sequence', 1),
    0x2a: takes('waveform options', 2),
    0x44: reads('glass check'),
    0x61: takes('resolution', addressBytes),
    0x65: takes('first source and gate', addressBytes),
    0xa0: irreversible('program mode'),
    0xa1: irreversible('program OTP'),
    0xa2: reads('read OTP'),
    0xe0: takes('cascade setting', 1),
    0xe4: takes('low-power level', 1),
    0xe5: takes('force temperature', 1),
  };
}

export const UC8159_COMMANDS = {
  ...SHARED,
  ...windows(9),
  ...tables(0x20, 0x20, 220),
  ...tables(0x21, 0x28, 260),
  ...tables(0x29, 0x29, 200),
  ...undocumented({ 0xe5: 1 }),
  0x01: takes('power setting', 2, 4),
  0x13: takes('image process', 1),
  0x65: takes('flash access', 1),
};

export const JD79667_COMMANDS = {
  ...SHARED,
  ...undocumented({ 0x4d: 1, 0x60: 2, 0x66: 6, 0xb4: 1, 0xb5: 1, 0xb6: 1, 0xe7: 1, 0xe9: 1 }),
  0x01: takes('power setting', 2, 6),
  // Good Display's sample leaves the parameter out.
  0x02: takes('power off', 0, 1),
  0x03: takes('power-off sequence', 3),
  0x06: takes('booster soft start', 7),
  0x12: takes('refresh', 1),
  0x17: takes('auto sequence', 1),
  0x65: takes('first source and gate', 4),
  0x83: takes('partial window', 9),
  0x90: irreversible('program mode'),
  0x91: irreversible('program MTP'),
  0x92: reads('read MTP'),
  0x9e: reads('second revision'),
  0x9f: reads('read reserved MTP'),
  0xa0: irreversible('program mode'),
  0xa5: takes('load waveform', 0, 1),
  0xe0: takes('cascade setting', 1),
  0xe4: takes('low-power level', 1),
  0xe6: takes('force temperature', 1),
};

/** Colour chips known only from their drivers: the JD79667's commands, and all that those send. */
export function colourCommands(addressBytes: number, isPair: boolean) {
  return {
    ...JD79667_COMMANDS,
    ...undocumented({ 0x05: 4, 0x08: 4, 0x13: 2, 0x62: 8, 0x68: 1, 0x84: 1, 0x86: 1, 0xa8: 1 }),
    ...undocumented({ 0xaa: 6, 0xae: 1, 0xb0: 1, 0xbd: 1, 0xbe: 1, 0xc3: 1, 0xc9: 1 }),
    ...undocumented({ 0xda: 1, 0xdc: 1, 0xdd: 1, 0xde: 1, 0xe8: 1, 0xf0: 5, 0xf6: 1, 0xfd: 1 }),
    ...undocumented({ 0xe5: 1 }),
    0x01: takes('power setting', 1, 6),
    0x03: takes('power-off sequence', 1, 4),
    0x06: takes('booster soft start', 3, 7),
    0x61: takes('resolution', addressBytes),
    0x66: takes('undocumented', 2, 6),
    0xa2: isPair ? takes('choose chip', 1) : undefined,
    0xef: takes('undocumented', 1, 6),
    0xff: takes('undocumented', 1),
  };
}
