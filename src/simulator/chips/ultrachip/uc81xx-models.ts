import { takes, undocumented, type CommandTable } from '../commands.js';
import { sevenByteRows, type TableLayout } from '../waveform-tables.js';
import { tables } from './commands.js';
import { pllFrameRate, type UltraChipModel } from './ultrachip.js';

/** How one chip of the UC81xx family differs from the usual one, as its drivers show it. */
export interface Uc81xxModel extends Partial<Omit<UltraChipModel, 'commands' | 'revision'>> {
  /** Rows that add to the UC8151's, or replace them. */
  readonly commands?: CommandTable;
  /** The layout of a waveform table, if not rows of six bytes. */
  readonly tables?: TableLayout;
  /** The last byte of the revision, and the bytes of OTP that go before it. */
  readonly revision?: { readonly chip: number; readonly otp?: readonly [from: number, to: number] };
  readonly otpBytes?: number;
  /**
   * The data interval has the polarity in bits 1-0 and the border in 5-4, and bit 3 makes a refresh
   * copy the new plane to the old one. Without it, the planes change places after each refresh.
   */
  readonly twoByteDataInterval?: boolean;
  /** The polarity's high bit does not take the old plane out of play. */
  readonly alwaysUsesOldPlane?: boolean;
  /** The tables are for white and black, not for the four transitions. */
  readonly twoTables?: boolean;
}

const UC8151: Uc81xxModel = {
  frameRate: pllFrameRate,
  ram: [160, 296],
  // prettier-ignore
  resolutions: [[96, 230], [96, 252], [128, 296], [160, 296]],
};

const UC8179: Uc81xxModel = {
  commands: {
    ...tables(0x20, 0x25, 42, 60),
    0x06: takes('booster soft start', 4),
    0x15: takes('dual SPI', 1),
    0x2b: takes('black/white waveform options', 3),
    0x50: takes('data interval', 1, 2),
    0x52: takes('end voltage', 1),
  },
  defaults: { 'data interval': [0x31, 0x07] },
  revision: { chip: 0x0c, otp: [0xbdd, 0xbe3] },
  otpBytes: 0x1800,
  twoByteDataInterval: true,
};

const IL91874: Uc81xxModel = {
  commands: { ...undocumented({ 0xf8: 2 }), 0x16: takes('partial refresh', 1) },
  addressBytes: 4,
  sensorNeedsPower: true,
};

export const UC81XX_MODELS: Readonly<Record<string, Uc81xxModel>> = {
  UC8151: { ...UC8151, alwaysUsesOldPlane: true },
  UC8151C: UC8151,
  UC8151D: { ...UC8151, revision: { chip: 0x0d } },
  UC8175: {
    commands: { ...undocumented({ 0xd2: 1 }), 0x06: takes('charge pump', 1) },
    addressBytes: 2,
    twoTables: true,
  },
  UC8171: { ...UC8179, commands: { ...UC8179.commands, 0x06: takes('booster soft start', 3) } },
  UC8179,
  UC8179C: UC8179,
  EK79655: UC8179,
  UC8253: {
    commands: {
      ...tables(0x20, 0x24, 42, 56),
      0x02: takes('power off', 0, 1),
      0x06: takes('booster soft start', 3, 4),
      0x12: takes('refresh', 0, 1),
    },
    tables: sevenByteRows,
  },
  IL91874,
  EK79652: IL91874,
  IL0373: { ...UC8151, alwaysUsesOldPlane: true },
  JD79686AB: {
    commands: {
      ...undocumented({ 0x4d: 1, 0x62: 4, 0xa6: 1, 0xae: 1, 0xb4: 1, 0xb6: 1, 0xb7: 1 }),
      ...undocumented({ 0xe8: 1, 0xf7: 1 }),
      0x06: takes('booster soft start', 6),
    },
  },
  IL0376F: { commands: tables(0x20, 0x27, 15), bits: [2, 1] },
};
