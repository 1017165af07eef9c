import { BasePeripheral, FIFO } from 'rp2040js';
import type { Chip } from './chip.js';

const [CR0, CR1, DR, SR, CPSR, IMSC, RIS, MIS, ICR, DMACR] = Array.from(
  { length: 10 },
  (_, index) => 4 * index,
);
const [POLARITY, PHASE] = [1 << 6, 1 << 7];
const ENABLED = 2;

/** A PL022 that takes time over each frame. The emulators' own sends at once, even when off. */
export class Spi extends BasePeripheral {
  onFrame: (word: number, bits: number, hz: number) => void = () => undefined;
  onFormat: () => void = () => undefined;

  #registers = new Uint32Array(10);
  #transmit = new FIFO(8);
  #received = 0;
  #overrun = false;
  #shifting: number | undefined;
  #alarm = this.rp2040.clock.createAlarm(() => this.#finishFrame());

  constructor(
    readonly chip: Chip,
    readonly index: number,
    /** Idle clock periods after each frame while the phase bit is 0. */
    readonly frameGap: number,
  ) {
    super(chip, `SPI${index}`);
  }

  get busy() {
    return this.#shifting !== undefined || !this.#transmit.empty;
  }

  get idleLevel() {
    return this.#get(CR0) & POLARITY ? 1 : 0;
  }

  get #bits() {
    return (this.#get(CR0) & 15) + 1;
  }

  get #hz() {
    const divisor = this.#get(CPSR) * (1 + (this.#get(CR0) >> 8));
    return divisor && this.chip.clocks.periFreq / divisor;
  }

  get #interrupts() {
    return +this.#overrun | (this.#received >= 4 ? 4 : 0) | (this.#transmit.itemCount <= 4 ? 8 : 0);
  }

  #get(offset: number) {
    return this.#registers[offset >> 2];
  }

  onReset() {
    this.#alarm.cancel();
    this.#registers.fill(0);
    this.#transmit.reset();
    this.#received = 0;
    this.#overrun = false;
    this.#shifting = undefined;
  }

  override readUint32(offset: number) {
    if (offset === SR) {
      const { empty, full } = this.#transmit;
      const receive = (this.#received > 0 ? 4 : 0) | (this.#received === 8 ? 8 : 0);
      return (empty ? 1 : 0) | (full ? 0 : 2) | receive | (this.busy ? 16 : 0);
    }
    if (offset === RIS) return this.#interrupts;
    if (offset === MIS) return this.#interrupts & this.#get(IMSC);
    if (offset !== DR) return this.#get(offset);
    if (this.#overrun && this.#listening) {
      this.chip.report('spi-stale-read', 'Received data was read after the FIFO had overrun.');
    }
    this.#received = Math.max(0, this.#received - 1);
    this.#update();
    return 0;
  }

  /** Whether a pin feeds the receiver. If none does, reading only drains the FIFO. */
  get #listening() {
    return this.chip.gpio.some(
      (pin, gp) => pin.functionSelect === 1 && gp % 4 === 0 && ((gp >> 3) & 1) === this.index,
    );
  }

  override writeUint32(offset: number, value: number) {
    if (offset === ICR) this.#overrun &&= !(value & 1);
    else if (offset !== DR) {
      if (offset <= CPSR && this.#shifting !== undefined && value !== this.#get(offset)) {
        this.chip.report('mid-byte', 'The SPI format changed while a frame was going out.');
      }
      this.#registers[offset >> 2] = value;
      if (offset === CR0) this.onFormat();
    } else if (this.#transmit.full) {
      this.chip.report('spi-overflow', 'A write to a full transmit FIFO was dropped.');
    } else if (!(this.#get(CR1) & ENABLED) || !this.#hz) {
      this.chip.report('spi-setup', 'Data was written with the block off or without a clock.');
    } else this.#transmit.push(value & 0xffff);
    this.#update();
  }

  #update() {
    if (this.#shifting === undefined && !this.#transmit.empty) this.#startFrame();
    const { dma } = this.chip;
    const request = this.chip.map.spiDreq + 2 * this.index;
    if (this.#get(DMACR) & 2 && !this.#transmit.full) dma.setDREQ(request);
    else dma.clearDREQ(request);
    if (this.#get(DMACR) & 1 && this.#received > 0) dma.setDREQ(request + 1);
    else dma.clearDREQ(request + 1);
    this.chip.setInterrupt(
      this.chip.map.spiIrq + this.index,
      (this.#interrupts & this.#get(IMSC)) !== 0,
    );
  }

  #startFrame() {
    const format = this.#get(CR0);
    if (!(format & POLARITY) !== !(format & PHASE)) {
      this.chip.report('spi-setup', 'In modes 1 and 2 data changes as the panel samples it.');
    }
    this.#shifting = this.#transmit.pull() & ((1 << this.#bits) - 1);
    this.#alarm.schedule(((this.#bits + (format & PHASE ? 0 : this.frameGap)) * 1e9) / this.#hz);
  }

  #finishFrame() {
    this.onFrame(this.#shifting, this.#bits, this.#hz);
    this.#shifting = undefined;
    if (this.#received < 8) this.#received++;
    else this.#overrun = true;
    this.#update();
  }
}
