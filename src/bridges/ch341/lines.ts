import type { Level, SelectStep } from '../../core/program.js';
import type { Line, PinMap } from '../pins.js';
import { Batch } from './batch.js';
import type { Link } from './link.js';
import { FIRST_SERIAL_PIN } from './pins.js';

type Output = Exclude<Line, 'busy'>;

const STREAM_PINS = 0x3f;
const SELECTS = { first: ['cs'], second: ['cs2'], both: ['cs', 'cs2'] } as const;

/**
 * The panel's lines on the chip's pins. Changes gather in a batch until `flush`, so that they cost
 * no round trip of their own and the chip, not the browser, sets the time between them.
 */
export class Lines {
  /** The chips that `setSelect` reaches. */
  chips: SelectStep['chips'] = 'first';
  readonly #link: Link;
  readonly #pins: PinMap;
  #batch = new Batch();
  // The chip sets its pins all at once, so every change has to repeat the others.
  #levels: number;
  #outputs = 0;

  constructor(link: Link, pins: PinMap) {
    this.#link = link;
    this.#pins = pins;
    // A released PWR pin is pulled up, so this leaves a refresh from an earlier tab undisturbed.
    this.#levels = this.#mask('pwr');
  }

  /** Drives every line to its resting level, whatever was cut short. PWR stays as it is. */
  rest(): void {
    this.#levels = (this.#levels & this.#mask('pwr')) | this.#mask('cs', 'cs2', 'rst');
    this.#outputs = this.#mask('cs', 'cs2', 'dc', 'rst', 'pwr', 'sck', 'din');
    this.#writeAll();
  }

  /** Lets go of the lines. A low PWR stays driven, since its pull-up would power the panel again. */
  releaseAll(): void {
    this.#outputs = this.#mask('pwr') & ~this.#levels;
    this.#writeAll();
  }

  set(line: Output, level: Level): void {
    this.#change(this.#mask(line), level ? this.#mask(line) : 0);
  }

  setSelect(level: Level): void {
    for (const line of SELECTS[this.chips]) this.set(line, level);
  }

  /** Lowers the clock and presents the next bit, in one step. */
  present(bit: Level): void {
    this.#change(this.#mask('sck', 'din'), bit ? this.#mask('din') : 0);
  }

  driveData(isDriven: boolean): void {
    const din = this.#mask('din');
    this.#outputs = isDriven ? this.#outputs | din : this.#outputs & ~din;
    this.#batch.outputs(this.#outputs & STREAM_PINS);
  }

  /** Nothing may follow this until `flush`: the last byte might still be on its way out. */
  shift(bytes: Uint8Array): void {
    this.#batch.spi(bytes);
  }

  pause(ms: number): void {
    this.#batch.pause(ms);
  }

  sample(): void {
    this.#batch.sample();
  }

  /** Sends what has gathered, and gives the level of `line` at each `sample`. */
  async flush(line: 'busy' | 'din' = 'busy'): Promise<Level[]> {
    const batch = this.#batch;
    this.#batch = new Batch();
    const samples = await this.#link.exchange(batch);
    return samples.map((sample) => (sample & this.#mask(line) ? 1 : 0));
  }

  /** Reads BUSY. The reply also shows that the chip has done everything before it. */
  async settle(): Promise<Level> {
    this.sample();
    return (await this.flush()).at(-1) ?? 0;
  }

  #mask(...lines: Line[]): number {
    return lines.reduce((mask, line) => {
      const pin = this.#pins[line];
      return typeof pin === 'number' ? mask | (1 << pin) : mask;
    }, 0);
  }

  #change(mask: number, levels: number): void {
    const before = this.#levels;
    this.#levels = (before & ~mask) | levels;
    if (mask & STREAM_PINS) this.#batch.levels(this.#levels & STREAM_PINS);
    else if (this.#levels !== before) this.#writeSerialPins();
  }

  /** Levels go before directions, so that no line glitches. */
  #writeAll(): void {
    this.#batch.levels(this.#levels & STREAM_PINS);
    this.#batch.outputs(this.#outputs & STREAM_PINS);
    if (this.#mask('cs2', 'dc', 'rst', 'pwr') > STREAM_PINS) this.#writeSerialPins();
  }

  #writeSerialPins(): void {
    this.#batch.serialPins(this.#levels >> FIRST_SERIAL_PIN, this.#outputs >> FIRST_SERIAL_PIN);
  }
}
