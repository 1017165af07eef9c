import type { Panel } from '../../../core/panel.js';
import {
  evenWhileBusy,
  irreversible,
  pixels,
  reads,
  takes,
  type CommandTable,
} from '../command.js';
import {
  fiveByteGroups,
  il3820Tables,
  il3895Tables,
  ssd1680Tables,
  ssd1683Tables,
  type TableLayout,
} from '../waveform-tables.js';

/** What sets one chip of the SSD16xx family apart. */
export interface SsdModel {
  readonly sources: number;
  readonly gates: number;
  readonly tableBytes: number;
  readonly tables: TableLayout;
  /** X addresses count pixels, in two bytes, instead of bytes. */
  readonly pixelAddresses?: boolean;
  /** Y addresses are one byte. Drivers send two all the same, and the chip takes the first ones. */
  readonly byteRows?: boolean;
  /** Command 21 can move the picture to start at source 8. */
  readonly sourceRange?: boolean;
  /** The host reaches one plane only, and each refresh makes it the old one. */
  readonly alternatesPlanes?: boolean;
  /** Command 2F goes unanswered. */
  readonly hasNoStatus?: boolean;
}

export function ssdModel({ chip, width, height, bonding }: Panel): SsdModel {
  const ssd1680 = { sources: 176, gates: 296, tableBytes: 153, tables: ssd1680Tables };
  const il3820 = { tableBytes: 30, tables: il3820Tables, alternatesPlanes: true };
  const ssd1677 = { tableBytes: 105, tables: fiveByteGroups(10), pixelAddresses: true };
  const models: Record<string, SsdModel | undefined> = {
    SSD1675: { sources: 160, gates: 296, tableBytes: 70, tables: fiveByteGroups(7) },
    SSD1677: { ...ssd1677, sources: 960, gates: 680 },
    SSD1680: { ...ssd1680, sourceRange: true },
    SSD1681: { ...ssd1680, sources: 200, gates: 200 },
    SSD1683: { sources: 400, gates: 300, tableBytes: 227, tables: ssd1683Tables },
    IL3820: { ...il3820, sources: 240, gates: 320, hasNoStatus: true },
    IL3829: { ...il3820, sources: 200, gates: 300, hasNoStatus: true },
    IL3895: { ...il3820, sources: 150, gates: 250, tables: il3895Tables, byteRows: true },
  };
  const sources = width / (bonding.dual ? 2 : 1) + bonding.sourceOffset;
  const gates = height + bonding.gateOffset;
  const smallestThatFits = [models.SSD1680, models.SSD1681, models.SSD1683, models.SSD1677].find(
    (model) => model && model.sources >= sources && model.gates >= gates,
  );
  return (
    (Object.hasOwn(models, chip) ? models[chip] : smallestThatFits) ?? {
      ...ssd1677,
      sources,
      gates,
    }
  );
}

/** The second chip of a pair takes these commands with the top bit set. */
export const SECOND_CHIP = 0x80;

/** From the SSD1680 datasheet, with the older chips' commands as their drivers send them. */
export function ssdCommands(model: SsdModel, isPair: boolean): CommandTable {
  const xBytes = model.pixelAddresses ? 2 : 1;
  const yBytes = model.byteRows ? 1 : 2;
  const ram = {
    0x11: takes('data entry mode', 1),
    0x24: pixels('write black/white RAM'),
    0x26: model.alternatesPlanes ? undefined : pixels('write red RAM'),
    0x44: takes('X window', 2 * xBytes),
    0x45: takes('Y window', 2 * yBytes, 4),
    0x4e: takes('X counter', xBytes),
    0x4f: takes('Y counter', yBytes, 2),
  };
  const secondRam = Object.entries(ram).map(
    ([code, row]) => [Number(code) | SECOND_CHIP, row] as const,
  );
  return {
    ...ram,
    ...(isPair ? Object.fromEntries(secondRam) : {}),
    0x01: takes('driver output', yBytes + 1, 3),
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
    0x37: takes('display options', model.tableBytes === 70 ? 7 : 10),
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
    [model.alternatesPlanes ? 0xff : 0x7f]: evenWhileBusy(takes('no operation', 0)),
  };
}
