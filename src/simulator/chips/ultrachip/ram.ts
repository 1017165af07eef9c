import type { Panel } from '../../../core/panel.js';
import type { Scan } from '../../glass/glass.js';
import type { Plane } from '../../glass/plane.js';
import { Registers, type RegisterValues } from '../registers.js';

export const PANEL_SETTING = 0x00;
const RESOLUTION = 0x61;
const FIRST_OUTPUTS = 0x65;

type Size = readonly [width: number, height: number];

/** Inclusive, in pixels. */
interface Area {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface UcLayout {
  readonly ram: Size;
  /** How many bytes a width and a height take together: 2, 3 or 4. */
  readonly addressBytes: number;
  /** Sources are addressed in groups of this many. */
  readonly bank: number;
  /** By the top two bits of the panel setting. They hold until command 61 is sent. */
  readonly resolutions: readonly [Size, ...Size[]];
  readonly windowCommand: number;
  /** Command 65 moves the picture to other outputs. */
  readonly movable: boolean;
}

/** For a chip whose datasheet is not at hand: just enough RAM, and the glass's own resolution. */
export function glassLayout({ width, height, bonding }: Panel, bank: number): UcLayout {
  const sources = width / (bonding.dual ? 2 : 1) + bonding.sourceOffset;
  const gates = height + bonding.gateOffset;
  return {
    ram: [8 * Math.ceil(sources / 8), gates],
    addressBytes: 4,
    bank,
    resolutions: [[bank * Math.ceil(sources / bank), gates]],
    windowCommand: 0x90,
    movable: true,
  };
}

/** The planes of a UC81xx-like chip, and how data flows into them and out to the glass. */
export class UcRam {
  windowed = false;
  readonly #registers: Registers;
  #written = 0;

  constructor(
    /** Command 10. */
    public first: Plane,
    /** Command 13, on chips with two planes. */
    public second: Plane | undefined,
    private readonly layout: UcLayout,
    defaults: RegisterValues,
  ) {
    this.#registers = new Registers(defaults);
  }

  reset(): void {
    this.#registers.reset();
    this.windowed = false;
  }

  store(code: number, index: number, byte: number): void {
    this.#registers.set(code, index, byte);
  }

  rewind(): void {
    this.#written = 0;
  }

  /** Whether the last transmission filled the window. */
  get isComplete(): boolean {
    const { top, bottom } = this.#area();
    return this.#written >= this.#rowBytes(this.first) * (bottom - top + 1);
  }

  write(plane: Plane, bytes: Uint8Array): boolean {
    const { left, top, bottom } = this.#area();
    const rowBytes = this.#rowBytes(plane);
    let inside = true;
    for (let at = 0; at < bytes.length;) {
      const row = top + Math.floor(this.#written / rowBytes);
      if (rowBytes <= 0 || row > bottom) return false;
      const column = this.#written % rowBytes;
      const run = bytes.subarray(at, at + rowBytes - column);
      if (!plane.write(((left * plane.bitsPerPixel) >> 3) + column, row, run)) inside = false;
      at += run.length;
      this.#written += run.length;
    }
    return inside;
  }

  swap(): void {
    if (this.second) [this.first, this.second] = [this.second, this.first];
  }

  scan(): Scan {
    const [width, height] = this.#resolution();
    const { left, right, top, bottom } = this.#area();
    const [firstSource, firstGate] = this.layout.movable ? this.#pair(FIRST_OUTPUTS) : [0, 0];
    const axis = (first: number, count: number, bit: number, min: number, max: number) => {
      const forwards = this.#registers.bit(PANEL_SETTING, bit);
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
    if (this.#registers.isSet(RESOLUTION)) return this.#pair(RESOLUTION);
    const { resolutions } = this.layout;
    return resolutions[this.#registers.byte(PANEL_SETTING) >> 6] ?? resolutions[0];
  }

  #area(): Area {
    if (!this.windowed) {
      const [width, height] = this.#resolution();
      return { left: 0, right: width - 1, top: 0, bottom: height - 1 };
    }
    const { windowCommand, bank } = this.layout;
    const [left = 0, right = 0, top = 0, bottom = 0] = this.#coordinates(windowCommand, 2);
    return { left: left & -bank, right: right | (bank - 1), top, bottom };
  }

  #pair(code: number): Size {
    const [x = 0, y = 0] = this.#coordinates(code, 1);
    return [x & -this.layout.bank, y];
  }

  /** `count` X values, then as many Y values. */
  #coordinates(code: number, count: number): number[] {
    const xBytes = this.layout.addressBytes >> 1;
    const values = (start: number, bytes: number) =>
      Array.from({ length: count }, (_, index) =>
        bytes === 1
          ? this.#registers.byte(code, start + index)
          : this.#registers.highFirst(code, start + 2 * index),
      );
    return [...values(0, xBytes), ...values(count * xBytes, this.layout.addressBytes - xBytes)];
  }
}
