import type { SpiSettings } from '../../core/bridge.js';
import type { Level } from '../../core/program.js';
import { SPI_BYTES_PER_PACKET } from './batch.js';
import type { Lines } from './lines.js';

/** The SPI engine's clock is fixed. This is the highest figure reported for it. */
const ENGINE_HZ = 2_000_000;
/** The highest clock that toggling a pin can reach, at about 0.75 µs for each change. */
const TOGGLED_HZ = 667_000;

// A batch is about 4 kB on USB either way, as with flashrom and WCH's library.
const ENGINE_BYTES_PER_BATCH = 128 * SPI_BYTES_PER_PACKET;
const TOGGLED_BYTES_PER_BATCH = 128;

/** For the weak pull-up to lift the released data line. */
const TURNAROUND_MS = 0.01;

const BIT_ORDER = [7, 6, 5, 4, 3, 2, 1, 0];

// The levels of DC.
export const COMMAND: Level = 0;
export const DATA: Level = 1;

function bitsOf(byte: number): Level[] {
  return BIT_ORDER.map((bit) => ((byte >> bit) & 1 ? 1 : 0));
}

function packBits(bits: readonly Level[]): Uint8Array {
  return Uint8Array.from({ length: bits.length / 8 }, (_, index) =>
    bits.slice(8 * index, 8 * index + 8).reduce<number>((byte, bit) => (byte << 1) | bit, 0),
  );
}

export interface WriteOptions {
  /** More follows in the same select. */
  readonly keepsSelect?: boolean;
  /** Called after each batch with its count of bytes. It may throw, to stop the write. */
  readonly onSent?: (count: number) => void;
  /** Called once the last bit is queued, to add samples to the same batch. It changes no pin. */
  readonly onLastBit?: (() => void) | undefined;
}

/** Words on the wire: through the chip's SPI engine where it fits, else by toggling the pins. */
export class Spi {
  readonly #lines: Lines;
  readonly #settings: SpiSettings;
  readonly #usesEngine: boolean;
  readonly #halfPeriodMs: number;

  constructor(lines: Lines, settings: SpiSettings) {
    this.#lines = lines;
    this.#settings = settings;
    // The engine would need a round trip for each select, which is far slower than toggling.
    this.#usesEngine = settings.hz >= ENGINE_HZ && !settings.selectPerByte;
    this.#halfPeriodMs = settings.hz >= TOGGLED_HZ ? 0 : Math.ceil(500_000 / settings.hz) / 1000;
  }

  /** One burst. Resolves with BUSY's level at each sample that `onLastBit` added. */
  async write(dc: Level, bytes: Uint8Array, options: WriteOptions): Promise<Level[]> {
    let watched: Level[] = [];
    const shifted = this.#engineShare(bytes.length, options);
    this.#select(dc);
    for (let start = 0; start < bytes.length;) {
      const isShifted = start < shifted;
      const part = isShifted
        ? bytes.subarray(start, Math.min(start + ENGINE_BYTES_PER_BATCH, shifted))
        : bytes.subarray(start, start + TOGGLED_BYTES_PER_BATCH);
      if (start > 0) this.#betweenWords();
      if (isShifted) this.#shift(dc, part);
      else this.#toggle(dc, part);
      start += part.length;
      if (start === bytes.length) options.onLastBit?.();
      // Toggled pins give no reply that would show them done.
      if (!isShifted) this.#lines.sample();
      const busy = await this.#lines.flush();
      if (options.onLastBit) watched = busy;
      options.onSent?.(part.length);
    }
    if (!options.keepsSelect) this.#lines.setSelect(1);
    return watched;
  }

  /** The opcode and the answer share one select, as the SSD1680's datasheet draws it. */
  async read(code: number | undefined, length: number, onBatch: () => void): Promise<Uint8Array> {
    const lines = this.#lines;
    const bytes = new Uint8Array(length);
    if (code === undefined) {
      lines.driveData(false);
    } else {
      this.#select(COMMAND);
      this.#sendAndRelease(this.#word(COMMAND, code));
    }
    this.#select(DATA);

    for (let start = 0; start < length; start += TOGGLED_BYTES_PER_BATCH) {
      const end = Math.min(length, start + TOGGLED_BYTES_PER_BATCH);
      for (let index = start; index < end; index++) {
        if (index > 0 || code !== undefined) this.#betweenWords();
        if (this.#settings.threeWire) this.#openAnswer();
        this.#receiveByte();
      }
      bytes.set(packBits(await lines.flush('din')), start);
      onBatch();
    }
    lines.setSelect(1);
    lines.driveData(true);
    return bytes;
  }

  /** How many bytes of a burst go through the engine. The rest are toggled. */
  #engineShare(length: number, { onLastBit }: WriteOptions): number {
    if (!this.#usesEngine) return 0;
    // No driver queues anything behind the engine's data, so samples must follow a toggled byte.
    const share = onLastBit ? length - 1 : length;
    // With three wires, only whole groups of eight 9-bit words make whole bytes.
    return this.#settings.threeWire ? share - (share % 8) : share;
  }

  #shift(dc: Level, bytes: Uint8Array): void {
    const words = () => [...bytes].flatMap((byte) => this.#word(dc, byte));
    this.#lines.shift(this.#settings.threeWire ? packBits(words()) : bytes);
  }

  #toggle(dc: Level, bytes: Uint8Array): void {
    bytes.forEach((byte, index) => {
      if (index > 0) this.#betweenWords();
      this.#clockOut(this.#word(dc, byte));
      this.#lines.set('sck', 0);
    });
  }

  #word(dc: Level, byte: number): Level[] {
    return this.#settings.threeWire ? [dc, ...bitsOf(byte)] : bitsOf(byte);
  }

  #select(dc: Level): void {
    this.#lines.set('dc', this.#settings.threeWire ? 0 : dc);
    this.#lines.setSelect(0);
  }

  #betweenWords(): void {
    if (!this.#settings.selectPerByte) return;
    this.#lines.setSelect(1);
    this.#lines.setSelect(0);
  }

  /** Leaves the clock high. */
  #clockOut(bits: readonly Level[]): void {
    for (const bit of bits) {
      this.#lines.present(bit);
      this.#lines.pause(this.#halfPeriodMs);
      this.#lines.set('sck', 1);
      this.#lines.pause(this.#halfPeriodMs);
    }
  }

  /** The panel may start to drive the line as the clock falls, so we let go before that. */
  #sendAndRelease(bits: readonly Level[]): void {
    this.#clockOut(bits);
    this.#lines.driveData(false);
    this.#lines.set('sck', 0);
  }

  /** With three wires, a DC bit from us opens each byte, say the SSD1680 and UC8151D datasheets. */
  #openAnswer(): void {
    this.#lines.present(DATA);
    this.#lines.driveData(true);
    this.#sendAndRelease([DATA]);
  }

  #receiveByte(): void {
    const lines = this.#lines;
    lines.pause(TURNAROUND_MS);
    for (let bit = 0; bit < 8; bit++) {
      lines.pause(this.#halfPeriodMs);
      lines.set('sck', 1);
      lines.pause(this.#halfPeriodMs);
      lines.sample();
      lines.set('sck', 0);
    }
  }
}
