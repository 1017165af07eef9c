import { RP2040 } from 'rp2040js';
import { boot } from './boot.js';
import { put, RAM_PATTERN, SpinDetector, Stop, writeDpram, type Chip } from './chip.js';
import {
  DPRAM,
  FLASH,
  RP2040_MAP,
  SIO,
  SPI,
  SRAM,
  SYSINFO,
  XIP_CTRL,
  XOSC,
  hook,
} from './registers.js';
import { hex, type Report } from './violations.js';

const SRAM_BYTES = 264 * 1024;
const DPRAM_BYTES = 4096;
/** The SDK puts core 0's stack in the last 4 KiB bank. */
const STACK_BANK = SRAM_BYTES - 4096;
const SYSTEM_CONTROL = 0xe000ed10;
const WFE = 0xbf20;
/** Registers that a read leaves alone, and that change only on a write or an alarm. */
const POLLED = new Set([XOSC + 4, ...SPI.map((base) => base + 0xc)]);

/** rp2040js with a bus that faults where silicon does, and a loop that skips idle time. */
export class Rp2040 extends RP2040 implements Chip {
  readonly model = 'rp2040';
  readonly map = RP2040_MAP;
  /** Flash can be read only once boot2 has set up execute-in-place. */
  xip = false;
  paused = false;
  onDpramWrite: (offset: number, before: number) => void = () => undefined;
  beforeSioRead: (offset: number) => void = () => undefined;

  #deadline = this.clock.createAlarm(() => (this.paused = true));
  #spin = new SpinDetector(this.clock, this.core.registers);
  #inWfi = false;
  #systemControl = 0;

  constructor(
    readonly report: Report,
    readonly revision: 1 | 2,
  ) {
    super();
    this.sram.fill(RAM_PATTERN);
    this.usbDPRAM.fill(RAM_PATTERN);
    for (const pin of this.gpio) pin.padValue = 0x56;
    hook(this.findPeripheral(SYSINFO), {
      read: (offset, value) => (offset === 0 ? (value & 0x0fffffff) | (revision << 28) : value),
    });
    const unmodelled = (block, message) => report('bad-access', `${block}: ${message}`);
    const info = (_, message) => (this.core.eventRegistered ||= message === 'SEV');
    this.logger = { debug() {}, info, warn: unmodelled, error: unmodelled };
    this.#guardCore();
  }

  /** The original spends half of a boot on erasing 16 MiB of flash; `boot` fills what matters. */
  override reset() {
    this.pwm.reset();
  }

  /** The most stack that was ever in use, in bytes. */
  get stackDepth() {
    const untouched = this.sram.subarray(STACK_BANK).findIndex((byte) => byte !== RAM_PATTERN);
    return 4096 - untouched;
  }

  boot(flash: Uint8Array, uniqueId: string) {
    boot(this, flash, uniqueId);
  }

  jumpTo(address: number) {
    Object.assign(this.core, { PC: address, waiting: false });
  }

  run(nanos: number) {
    const { clock, core } = this;
    const spin = this.#spin;
    this.paused = false;
    this.#deadline.schedule(nanos);
    while (!this.paused) {
      if (spin.spinning || (core.waiting && !this.#wake())) {
        spin.spinning = false;
        clock.tick(clock.nanosToNextAlarm);
        continue;
      }
      const cycles = core.executeInstruction();
      if (core.waiting) this.#inWfi = this.readUint16(core.PC - 2) !== WFE;
      clock.tick((cycles * 1e9) / this.clkSys);
    }
  }

  /** As ARMv6-M has it: a masked interrupt ends WFI but not WFE, and neither takes it. */
  #wake() {
    const { core } = this;
    const pending = core.pendingInterrupts & core.enabledInterrupts;
    if (!this.#inWfi && core.eventRegistered) core.eventRegistered = false;
    else if (!pending || (core.PM && !this.#inWfi)) return false;
    core.waiting = false;
    return true;
  }

  #fault(kind, what: string, address: number): never {
    this.report(kind, `${what} ${hex(address)}, near ${hex(this.core.PC)}.`);
    throw new Stop('panic');
  }

  #load(address: number, size: number) {
    if (address & (size - 1)) this.#fault('unaligned', `A ${size}-byte read of`, address);
    if (address >>> 26 === FLASH >>> 26) {
      if (!this.xip) this.#fault('xip-off', 'With XIP off, a read of', address);
    } else if (address >= SYSINFO) {
      if (POLLED.has(address)) return this.#spin.notePoll();
      this.#spin.validUntil = -1;
      if (address >>> 12 === SIO >>> 12) this.beforeSioRead(address - SIO);
    }
  }

  #store(address: number, value: number, size: number) {
    this.#spin.validUntil = -1;
    if (address & (size - 1)) this.#fault('unaligned', `A ${size}-byte write to`, address);
    if (address >= SRAM && address < SRAM + SRAM_BYTES) {
      const stack = this.core.registers[13];
      if (stack < SRAM + STACK_BANK) this.#fault('stack-overflow', 'The stack reached', stack);
      put(this.sramView, address - SRAM, value, size);
    } else if (address >= DPRAM && address < DPRAM + DPRAM_BYTES) {
      writeDpram(this, address - DPRAM, value, size);
    } else if (address < XIP_CTRL || address >>> 16 === DPRAM >>> 16) {
      this.#fault('bad-access', 'A write to ROM, flash or a DPRAM alias at', address);
    } else if (address === SYSTEM_CONTROL) this.#systemControl = value;
    else if (size === 4) this.writeUint32(address, value);
    else if (size === 2) this.writeUint16(address, value);
    else this.writeUint8(address, value);
  }

  #guardCore() {
    const { core, flash16, usbDPRAM } = this;
    core.readUint8 = (address) => {
      address >>>= 0;
      this.#load(address, 1);
      return address >>> 12 === DPRAM >>> 12 ? usbDPRAM[address & 0xfff] : this.readUint8(address);
    };
    core.readUint16 = (address) => {
      // Nearly every call is an instruction fetch from flash.
      if ((address & 0xff000001) === FLASH && this.xip) return flash16[(address & 0xffffff) >> 1];
      this.#load(address >>> 0, 2);
      return this.readUint16(address >>> 0);
    };
    core.readUint32 = (address) => {
      address >>>= 0;
      this.#load(address, 4);
      return address === SYSTEM_CONTROL ? this.#systemControl : this.readUint32(address);
    };
    core.writeUint8 = (address, value) => this.#store(address >>> 0, value, 1);
    core.writeUint16 = (address, value) => this.#store(address >>> 0, value, 2);
    core.writeUint32 = (address, value) => this.#store(address >>> 0, value, 4);
    // The original takes the exception at once in a sleeping core, even with PRIMASK set.
    core.setInterrupt = (irq, raised) => {
      if (raised) core.pendingInterrupts |= 1 << irq;
      else core.pendingInterrupts &= ~(1 << irq);
      core.interruptsUpdated ||= raised;
    };
  }
}
