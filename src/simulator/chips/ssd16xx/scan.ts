import type { Scan } from '../../glass/glass.js';
import { BLACK, KEEP, WHITE, type Effects } from '../../glass/shades.js';
import type { Surroundings } from '../chip.js';
import type { Registers } from '../registers.js';
import type { SsdModel } from './models.js';
import { SSD } from './commands.js';
import type { SsdRam } from './ram.js';

/** Command 21 can read either plane as 0 (option 4) or inverted (option 8). */
export function withRamOptions(effects: Effects, registers: Registers): Effects {
  const options = registers.byte(SSD.RAM_OPTIONS);
  const seen = (bit: number, option: number) => (option & 4 ? 0 : bit ^ ((option >> 3) & 1));
  return effects.map(
    (_, value) => effects[2 * seen(value >> 1, options >> 4) + seen(value & 1, options)] ?? KEEP,
  );
}

/** The border follows one of the tables, is held at a level, or is left alone. */
export function borderEffect(effects: Effects, registers: Registers): number {
  const border = registers.byte(SSD.BORDER);
  const fixedLevel = [KEEP, BLACK, WHITE, KEEP][(border >> 4) & 3];
  return [effects[border & 3], fixedLevel][border >> 6] ?? KEEP;
}

export function ssdScan(
  ram: SsdRam,
  registers: Registers,
  model: SsdModel,
  { panel, quirks }: Surroundings,
): Scan {
  const lines = (registers.lowFirst(SSD.DRIVER_OUTPUT) & (model.byteRows ? 0xff : 0x3ff)) + 1;
  const firstGate = registers.lowFirst(SSD.FIRST_GATE);
  const [reversed, split, pairsSwapped] = [0, 1, 2].map((bit) =>
    registers.bit(SSD.DRIVER_OUTPUT, bit, model.byteRows ? 1 : 2),
  );
  const margin = model.sourceRange && registers.bit(SSD.RAM_OPTIONS, 7, 1) ? 8 : 0;
  const half = Math.ceil(panel.height / 2);
  return {
    low: ram.blackWhite,
    high: ram.red,
    column: (source) => (source < model.sources - margin ? source - margin : -1),
    row: (gate) => {
      const output = quirks.splitGates ? 2 * (gate % half) + Math.floor(gate / half) : gate;
      const turn = (output - firstGate) ^ Number(pairsSwapped);
      if (turn < 0 || turn >= lines) return -1;
      const line = split ? (turn >> 1) + (turn & 1) * Math.ceil(lines / 2) : turn;
      return firstGate + (reversed ? lines - 1 - line : line);
    },
  };
}
