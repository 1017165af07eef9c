import type { Scan } from '../../glass/glass.js';
import { Plane } from '../../glass/plane.js';
import type { Surroundings } from '../chip.js';
import type { Registers } from '../commands.js';
import type { Ssd16xxCommand } from './commands.js';
import type { Ssd16xxModel } from './models.js';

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

/** An SSD16xx's two planes: how data flows into them, and out to the glass. */
export class Ssd16xxRam {
  /** Command 24: the new picture. */
  readonly blackWhite: Plane;
  /** Command 26: the third ink, or the old picture. */
  readonly red: Plane;
  readonly #x: Counter;
  readonly #y = new Counter(0x3ff);
  #alongY = false;

  constructor(
    private readonly model: Ssd16xxModel,
    private readonly registers: Registers<Ssd16xxCommand>,
  ) {
    this.blackWhite = new Plane(model.sources, model.gates, 1);
    this.red = new Plane(model.sources, model.gates, 1);
    this.#x = new Counter(model.pixelAddresses ? 0x7f : 0x3f);
  }

  /** Follows a change to one register or, after a reset, to all. */
  follow(changed?: Ssd16xxCommand): void {
    const { registers, model } = this;
    const x = (name: Ssd16xxCommand, at = 0) =>
      model.pixelAddresses ? registers.lowFirst(name, 2 * at) >> 3 : registers.byte(name, at);
    const y = (name: Ssd16xxCommand, at = 0) =>
      model.byteRows ? registers.byte(name, at) : registers.lowFirst(name, 2 * at);
    const step = (bit: number) => (registers.bit('data entry mode', bit) ? 1 : -1);
    if (!changed || changed === 'X counter') this.#x.value = x('X counter');
    if (!changed || changed === 'Y counter') this.#y.value = y('Y counter');
    Object.assign(this.#x, { start: x('X window'), end: x('X window', 1), step: step(0) });
    Object.assign(this.#y, { start: y('Y window'), end: y('Y window', 1), step: step(1) });
    this.#alongY = registers.bit('data entry mode', 2);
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

  /** A dummy byte, and then RAM for as long as the host clocks. */
  *read(plane: Plane): Iterable<number | undefined> {
    yield 0;
    for (;;) {
      const byte = plane.bytes[this.#y.value * plane.rowBytes + this.#x.value];
      this.#advance();
      yield byte;
    }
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

  scan({ panel, quirks }: Surroundings): Scan {
    const { registers, model } = this;
    const lines = (registers.lowFirst('driver output') & (model.byteRows ? 0xff : 0x3ff)) + 1;
    const firstGate = registers.lowFirst('first gate');
    const [reversed, split, pairsSwapped] = [0, 1, 2].map((bit) =>
      registers.bit('driver output', bit, model.byteRows ? 1 : 2),
    );
    const margin = model.sourceRange && registers.bit('update control 1', 7, 1) ? 8 : 0;
    const half = Math.ceil(panel.height / 2);
    return {
      low: this.blackWhite,
      high: this.red,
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

  #advance(): void {
    if (this.#alongY) {
      if (this.#y.advance()) this.#x.advance();
    } else if (this.#x.advance()) this.#y.advance();
  }
}
