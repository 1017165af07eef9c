import type { Level } from '../../core/program.js';
import type { Chip, Surroundings } from './chip.js';
import { bitOf, type Drive } from '../pins.js';

/** Clock rates measured from edges carry the rounding of the caller's clock. */
const CLOCK_TOLERANCE = 1.05;

/** A chip's shift register: bits in, commands and data out, and answers back on the same line. */
export class SerialInterface {
  threeWire = false;
  /** The level on the DC pin, which a 3-wire chip ignores. */
  dc: Level = 0;
  #selected = false;
  #wordsInSelect = 0;
  #bits = 0;
  #word = 0;
  #wordStartedAt = 0;
  /** In 3-wire mode: the D/C bit that goes before each byte of an answer has come. */
  #readOpened = false;
  #answer: { readonly byte: number | undefined } | undefined;
  #answerBit = 7;
  #answerClocked = false;

  constructor(
    private readonly chip: Chip,
    private readonly around: Pick<Surroundings, 'panel' | 'report' | 'now'>,
  ) {}

  /** Either edge drops a word that is only partly in. */
  select(selected: boolean): void {
    if (selected === this.#selected) return;
    this.#selected = selected;
    this.#bits = this.#word = this.#wordsInSelect = 0;
    this.#readOpened = false;
  }

  /** What the chip drives on the data line. */
  output(): Drive {
    if (!this.#isReading) return undefined;
    const { byte } = (this.#answer ??= { byte: this.chip.read() });
    return byte === undefined ? undefined : bitOf(byte, this.#answerBit);
  }

  /** A rising clock edge. `hz` is the rate if it is known; otherwise it is measured. */
  rise(level: Level, contends: boolean, hz?: number): void {
    if (!this.#selected) return;
    if (this.#isReading) {
      this.#readEdge(contends, hz);
      return;
    }
    if (this.threeWire && this.#bits === 0 && level === 1 && this.chip.isAnswering) {
      this.#readOpened = true;
      return;
    }
    if (this.#bits === 0) this.#wordStartedAt = this.around.now();
    this.#word = (this.#word << 1) | level;
    const length = this.threeWire ? 9 : 8;
    if (++this.#bits < length) return;
    const word = this.#word;
    this.#bits = this.#word = 0;
    this.#checkClock(hz ?? this.#measuredHz(length), this.around.panel.limits.maxSpiHz);
    this.#deliver(Uint8Array.of(word), this.threeWire ? word > 0xff : this.#isData);
  }

  fall(): void {
    if (!this.#answerClocked) return;
    this.#answerClocked = false;
    if (this.#answerBit-- === 0) this.#nextAnswer();
  }

  /** Clocks in whole bytes: at once where they are all data, and otherwise bit by bit. */
  shift(bytes: Uint8Array, contends: boolean, hz: number): void {
    if (!this.#selected) return;
    const data = this.chip.isAnswering ? undefined : this.#asData(bytes);
    if (data) {
      this.#checkClock(hz, this.around.panel.limits.maxSpiHz);
      if (data.length > 0) this.#deliver(data, true);
      return;
    }
    for (const byte of bytes) {
      for (let bit = 7; bit >= 0; bit--) {
        this.rise(bitOf(byte, bit), contends, hz);
        this.fall();
      }
    }
  }

  /** Regroups bytes into 9-bit words if need be. Takes nothing if one of the words is a command. */
  #asData(bytes: Uint8Array): Uint8Array | undefined {
    if (!this.threeWire) return this.#bits === 0 && this.#isData ? bytes : undefined;
    const data = new Uint8Array(Math.floor((this.#bits + 8 * bytes.length) / 9));
    let pending = this.#word;
    let bits = this.#bits;
    let at = 0;
    for (const byte of bytes) {
      pending = (pending << 8) | byte;
      bits += 8;
      if (bits < 9) continue;
      bits -= 9;
      if (((pending >> bits) & 0x100) === 0) return undefined;
      data[at++] = pending >> bits;
    }
    this.#word = pending & ((1 << bits) - 1);
    this.#bits = bits;
    this.#wordStartedAt = -Infinity;
    return data;
  }

  /** A chip that has no use for DC takes only the first byte of a select for a command. */
  get #isData(): boolean {
    return this.around.panel.limits.selectPerCommand ? this.#wordsInSelect > 0 : this.dc === 1;
  }

  get #isReading(): boolean {
    const turned = this.threeWire ? this.#readOpened : this.#isData;
    return turned && this.#selected && this.chip.isAnswering;
  }

  #readEdge(contends: boolean, hz: number | undefined): void {
    if (this.output() !== undefined && contends) {
      this.around.report(
        'contention',
        'The host drove the data line while the chip was answering.',
      );
    }
    if (this.#answerBit === 7) this.#wordStartedAt = this.around.now();
    if (this.#answerBit === 0) this.#checkClock(hz ?? this.#measuredHz(8), this.chip.maxReadHz);
    this.#answerClocked = true;
  }

  #nextAnswer(): void {
    this.#answer = undefined;
    this.#answerBit = 7;
    this.#readOpened = false;
  }

  #deliver(bytes: Uint8Array, isData: boolean): void {
    const { selectPerByte } = this.around.panel.limits;
    const room = selectPerByte ? Math.max(1 - this.#wordsInSelect, 0) : Infinity;
    this.#wordsInSelect += bytes.length;
    if (bytes.length > room) {
      this.around.report('chip-select', 'This chip needs its select raised after every byte.');
    }
    if (room === 0) return;
    if (isData) {
      this.chip.data(bytes.length > room ? bytes.subarray(0, room) : bytes);
      return;
    }
    this.#nextAnswer();
    this.chip.command(bytes[0] ?? 0);
  }

  /** A caller whose clock stands still within a word says nothing about the rate. */
  #measuredHz(edges: number): number {
    const ms = this.around.now() - this.#wordStartedAt;
    return ms > 0 ? (1000 * (edges - 1)) / ms / CLOCK_TOLERANCE : 0;
  }

  #checkClock(hz: number, limit: number): void {
    if (hz > limit)
      this.around.report('clock-too-fast', `The clock ran faster than ${limit / 1e6} MHz.`);
  }
}
