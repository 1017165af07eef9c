import { Plane } from '../../glass/plane.js';
import { Registers } from '../registers.js';
import type { SsdModel } from './models.js';

const ENTRY_MODE = 0x11;
const X_WINDOW = 0x44;
const Y_WINDOW = 0x45;
const X_COUNTER = 0x4e;
const Y_COUNTER = 0x4f;

/** A counter that leaves the window runs on, and wraps at the width of its register. */
class Counter {
  value = 0;
  start = 0;
  end = 0;
  step = 1;

  constructor(private readonly mask: number) {}

  /** Returns true when it has reached the window's end and gone back to its start. */
  advance(): boolean {
    const wraps = this.value === this.end;
    this.value = wraps ? this.start : (this.value + this.step) & this.mask;
    return wraps;
  }
}

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

/** An SSD16xx's two planes and the address counter that they share. */
export class SsdRam {
  /** Command 24: the new picture. */
  blackWhite: Plane;
  /** Command 26: the third ink, or the old picture. */
  red: Plane;
  readonly #registers: Registers;
  readonly #pixelAddresses: boolean;
  readonly #byteRows: boolean;
  readonly #x: Counter;
  readonly #y = new Counter(0x3ff);
  #alongY = false;

  constructor({ sources, gates, pixelAddresses = false, byteRows = false }: SsdModel) {
    this.blackWhite = new Plane(sources, gates, 1);
    this.red = new Plane(sources, gates, 1);
    this.#pixelAddresses = pixelAddresses;
    this.#byteRows = byteRows;
    this.#x = new Counter(pixelAddresses ? 0x7f : 0x3f);
    this.#registers = new Registers({
      [ENTRY_MODE]: [0x03],
      [X_WINDOW]: pixelAddresses ? [0, 0, ...lowFirst(sources - 1)] : [0, (sources - 1) >> 3],
      [Y_WINDOW]: byteRows ? [0, gates - 1] : [0, 0, ...lowFirst(gates - 1)],
    });
  }

  reset(): void {
    this.#registers.reset();
    this.#x.value = this.#y.value = 0;
    this.#readWindow();
  }

  store(code: number, index: number, byte: number): void {
    this.#registers.set(code, index, byte);
    if (code === X_COUNTER) this.#x.value = this.#xAddress(X_COUNTER, 0);
    else if (code === Y_COUNTER) this.#y.value = this.#yAddress(Y_COUNTER, 0);
    else this.#readWindow();
  }

  write(plane: Plane, bytes: Uint8Array): boolean {
    let inside = true;
    for (const byte of bytes) {
      // Counting X down mirrors each byte too: drivers rely on it for the second chip of a pair.
      const stored = this.#x.step > 0 ? byte : reverseBits(byte);
      if (!plane.writeByte(this.#x.value, this.#y.value, stored)) inside = false;
      this.#advance();
    }
    return inside;
  }

  read(plane: Plane): number | undefined {
    const byte = plane.bytes[this.#y.value * plane.rowBytes + this.#x.value];
    this.#advance();
    return byte;
  }

  swap(): void {
    [this.blackWhite, this.red] = [this.red, this.blackWhite];
  }

  /** A chequerboard. Bit 7 is its first value; bits 6-4 and 2-0 give the squares' height and width. */
  fill(plane: Plane, pattern: number): void {
    const rowShift = 3 + ((pattern >> 4) & 7);
    const columnShift = pattern & 7;
    for (let row = 0; row < plane.height; row++) {
      for (let column = 0; column < plane.rowBytes; column++) {
        const bit = ((pattern >> 7) ^ (row >> rowShift) ^ (column >> columnShift)) & 1;
        plane.writeByte(column, row, bit * 0xff);
      }
    }
  }

  #advance(): void {
    if (this.#alongY) {
      if (this.#y.advance()) this.#x.advance();
    } else if (this.#x.advance()) this.#y.advance();
  }

  #xAddress(code: number, position: number): number {
    const registers = this.#registers;
    return this.#pixelAddresses
      ? registers.lowFirst(code, 2 * position) >> 3
      : registers.byte(code, position);
  }

  #yAddress(code: number, position: number): number {
    const registers = this.#registers;
    return this.#byteRows ? registers.byte(code, position) : registers.lowFirst(code, 2 * position);
  }

  #readWindow(): void {
    const registers = this.#registers;
    this.#x.start = this.#xAddress(X_WINDOW, 0);
    this.#x.end = this.#xAddress(X_WINDOW, 1);
    this.#y.start = this.#yAddress(Y_WINDOW, 0);
    this.#y.end = this.#yAddress(Y_WINDOW, 1);
    this.#x.step = registers.bit(ENTRY_MODE, 0) ? 1 : -1;
    this.#y.step = registers.bit(ENTRY_MODE, 1) ? 1 : -1;
    this.#alongY = registers.bit(ENTRY_MODE, 2);
  }
}

export function lowFirst(word: number): number[] {
  return [word & 0xff, word >> 8];
}
