import type { Panel } from '../../../core/panel.js';
import { outputsOf, type Scan } from '../../glass/glass.js';
import { Plane } from '../../glass/plane.js';
import type { Registers } from '../commands.js';
import type { UltraChipCommand } from './commands.js';

type Size = readonly [width: number, height: number];

export interface RamLayout {
  /** The bits of a pixel in each plane. */
  readonly bits: readonly [first: number, second?: number];
  /** How many bytes a width and a height take together: 2, 3 or 4. */
  readonly addressBytes: number;
  /** Sources are addressed in groups of this many. */
  readonly bank: number;
  /** By the top two bits of the panel setting; they hold until a resolution is sent. */
  readonly resolutions?: readonly Size[];
  /** The resolution counts this many rows of the glass as one line. */
  readonly rowsInLine?: number;
  /** Where no datasheet gives it, there is just enough for the glass. */
  readonly ram?: Size;
}

/** The planes of an UltraChip, and how data flows into them and out to the glass. */
export class UltraChipRam {
  /** Command 10. */
  readonly first: Plane;
  /** Command 13, on chips with two planes. */
  readonly second: Plane | undefined;
  windowed = false;
  /** The bytes that the last data transmission has brought. */
  written = 0;
  readonly #glassSize: Size;

  constructor(
    panel: Panel,
    private readonly layout: RamLayout,
    private readonly registers: Registers<UltraChipCommand>,
  ) {
    const [sources, gates] = outputsOf(panel);
    const { bank, bits, ram = [8 * Math.ceil(sources / 8), gates] } = layout;
    this.first = new Plane(...ram, bits[0]);
    this.second = bits[1] ? new Plane(...ram, bits[1]) : undefined;
    this.#glassSize = [bank * Math.ceil(sources / bank), gates];
  }

  /** Whether the last transmission filled the window. */
  get isComplete(): boolean {
    const { top, bottom } = this.#area();
    return this.written >= this.#rowBytes(this.first) * (bottom - top + 1);
  }

  write(plane: Plane, bytes: Uint8Array): boolean {
    const { left, top, bottom } = this.#area();
    const rowBytes = this.#rowBytes(plane);
    let inside = true;
    for (let at = 0; at < bytes.length;) {
      const row = top + Math.floor(this.written / rowBytes);
      if (rowBytes <= 0 || row > bottom) return false;
      const column = this.written % rowBytes;
      const run = bytes.subarray(at, at + rowBytes - column);
      if (!plane.write(((left * plane.bitsPerPixel) >> 3) + column, row, run)) inside = false;
      at += run.length;
      this.written += run.length;
    }
    return inside;
  }

  scan(): Scan {
    const [width, height] = this.#resolution();
    const { left, right, top, bottom } = this.#area();
    const [firstSource, firstGate] = this.#pair('first source and gate');
    const axis = (first: number, count: number, bit: number, min: number, max: number) => {
      const forwards = this.registers.bit('panel setting', bit);
      return (output: number) => {
        const index = forwards ? output - first : count - 1 - (output - first);
        return index >= min && index <= max && index < count ? index : -1;
      };
    };
    return {
      low: this.first,
      high: this.second,
      column: axis(firstSource, width, 2, left, right),
      row: axis(firstGate, height, 3, top, bottom),
    };
  }

  #rowBytes(plane: Plane): number {
    const { left, right } = this.#area();
    return ((right + 1 - left) * plane.bitsPerPixel) >> 3;
  }

  #resolution(): Size {
    if (this.registers.isSet('resolution')) {
      const [[width, lines], { rowsInLine = 1 }] = [this.#pair('resolution'), this.layout];
      return [width / rowsInLine, lines * rowsInLine];
    }
    return this.layout.resolutions?.[this.registers.byte('panel setting') >> 6] ?? this.#glassSize;
  }

  /** Inclusive, in pixels. */
  #area() {
    if (!this.windowed) {
      const [width, height] = this.#resolution();
      return { left: 0, right: width - 1, top: 0, bottom: height - 1 };
    }
    const { bank } = this.layout;
    const [left = 0, right = 0, top = 0, bottom = 0] = this.#coordinates('partial window', 2);
    return { left: left & -bank, right: right | (bank - 1), top, bottom };
  }

  #pair(name: UltraChipCommand): Size {
    const [x = 0, y = 0] = this.#coordinates(name, 1);
    return [x & -this.layout.bank, y];
  }

  /** `count` X values, then as many Y values. */
  #coordinates(name: UltraChipCommand, count: number): number[] {
    const xBytes = this.layout.addressBytes >> 1;
    const values = (start: number, bytes: number) =>
      Array.from({ length: count }, (_, index) =>
        bytes === 1
          ? this.registers.byte(name, start + index)
          : this.registers.highFirst(name, start + 2 * index),
      );
    return [...values(0, xBytes), ...values(count * xBytes, this.layout.addressBytes - xBytes)];
  }
}
