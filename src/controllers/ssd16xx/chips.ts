import { rowOf } from '../registers.js';

const USUAL = {
  /** The first chips have neither a status register nor a sensor. */
  hasReads: true,
  /** Column addresses count pixels in two bytes, not bytes in one. */
  columnsInPixels: false,
  rowBytes: 2,
};

/** What differs from the SSD1680, by the start of the part number. */
const CHIPS: Readonly<Record<string, Partial<typeof USUAL>>> = {
  IL3820: { hasReads: false },
  IL3829: { hasReads: false },
  IL3895: { hasReads: false, rowBytes: 1 },
  SSD160: { hasReads: false },
  SSD1673: { hasReads: false },
  SSD1677: { columnsInPixels: true },
};

export function chipOf(chip: string): typeof USUAL {
  return { ...USUAL, ...rowOf(CHIPS, chip) };
}
