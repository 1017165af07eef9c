import { RP2350 } from 'rp2350js';
import { RAM_PATTERN, SpinDetector, Stop, writeDpram, type Chip } from './chip.js';
import {
  DPRAM,
  FLASH,
  hook,
  Latches,
  RP2350_MAP,
  RP2350_PAD_AT_RESET,
  SIO,
  SRAM,
} from './registers.js';
import { hex, type Report } from './violations.js';

const [PLL_SYS, PLL_USB, OTP_DATA, OTP_DATA_GUARDED] = [
  0x40050000, 0x40058000, 0x40130000, 0x40138000,
];
const CRYSTAL_HZ = 12e6;
const READY = 1 << 31;
const [CLK_REF, CLK_SYS, CLK_PERI] = [0x30, 0x3c, 0x48];
const PERIPHERALS = 0x40000000;
const POLLED = new Set([RP2350_MAP.xosc + 4, ...RP2350_MAP.spi.map((base) => base + 0xc)]);
/** What the boot ROM leaves in the watchdog's scratch registers 4 and 6 to restart as BOOTSEL. */
const [VECTORED_BOOT, BOOT_TYPE_BOOTSEL] = [0xb007c0d3, 2];

class Pll extends Latches {
  get frequency() {
    const [reference, feedback, post] = [0x0, 0x8, 0xc].map((offset) => this.readUint32(offset));
    return (CRYSTAL_HZ * feedback) / ((reference & 0x3f) * ((post >> 16) & 7) * ((post >> 12) & 7));
  }
}

/** The clock generators, as far as the firmware uses them: clk_sys from its PLL, and clk_peri. */
class Clocks extends Latches {
  override readUint32(offset: number) {
    const isSelected = offset === CLK_REF + 8 || offset === CLK_SYS + 8;
    return isSelected ? 1 << (super.readUint32(offset - 8) & 3) : super.readUint32(offset);
  }

  get sysFreq() {
    if ((this.readUint32(CLK_SYS) & 0xe1) !== 1) return CRYSTAL_HZ;
    const divisor = this.readUint32(CLK_SYS + 4) / RP2350_MAP.undivided;
    return this.rp2040.pllSys.frequency / (divisor || 1);
  }

  get periFreq() {
    return (this.readUint32(CLK_PERI) & 0x8e0) === 0x800 ? this.rp2040.clkSys : 0;
  }
}

/** rp2350js, as stepping A2 with its real boot ROM, on one Arm core and skipping idle time. */
export class Rp2350 extends RP2350 implements Chip {
  readonly model = 'rp2350';
  readonly map = RP2350_MAP;
  readonly revision = 2;
  readonly pllSys = new Pll(this, 'PLL_SYS');
  readonly pllUsb = new Pll(this, 'PLL_USB');
  readonly clocks = new Clocks(this, 'CLOCKS');
  paused = false;
  onDpramWrite: (offset: number, before: number) => void = () => undefined;
  beforeSioRead: (offset: number) => void = () => undefined;

  #deadline = this.clock.createAlarm(() => (this.paused = true));
  #spin = new SpinDetector(this.clock, this.armCore0.regs.r);

  constructor(readonly report: Report) {
    super({ coreArch: 'arm' });
    this.sram.fill(RAM_PATTERN);
    this.usbDPRAM.fill(RAM_PATTERN);
    for (const pin of this.gpio) pin.padValue = RP2350_PAD_AT_RESET;
    // The boot ROM touches many registers that the emulator lacks, and it warns of each.
    this.logger = { debug() {}, info() {}, warn() {}, error() {} };
    // The original counts twice for each tick, which is an erratum of the RP2040 alone.
    this.watchdog.timer.frequency = 1e6;
    this.armCore0.onBreak = () => this.#fault('panic', 'A breakpoint at', this.armCore0.PC);
    this.#addClocks();
    this.#guardBus();
  }

  /** Whether the watchdog's reset is the one that the boot ROM asked for to enter BOOTSEL mode. */
  get wantsBootsel() {
    const { scratchData } = this.watchdog;
    return scratchData[4] === VECTORED_BOOT && scratchData[6] === BOOT_TYPE_BOOTSEL;
  }

  boot(flash: Uint8Array, uniqueId: string) {
    this.flash.set(flash);
    // The id is the first four rows of OTP, which these two windows give as pairs.
    const id = Buffer.from(uniqueId, 'hex');
    for (const base of [OTP_DATA, OTP_DATA_GUARDED]) {
      hook(this.findPeripheral(base), {
        read: (offset, value) => (offset < 8 ? id.readUInt32BE(4 - offset) : value),
      });
    }
  }

  jumpTo(address: number) {
    Object.assign(this.armCore0, { PC: address, waiting: false });
  }

  override setInterrupt(irq: number, raised: boolean) {
    this.armCore0.setInterrupt(irq, raised);
  }

  run(nanos: number) {
    const { clock, armCore0: core } = this;
    const spin = this.#spin;
    this.paused = false;
    this.#deadline.schedule(nanos);
    while (!this.paused) {
      if (spin.spinning || core.waiting) {
        spin.spinning = false;
        clock.tick(clock.nanosToNextAlarm);
      } else clock.tick((core.executeInstruction() * 1e9) / this.clkSys);
    }
  }

  #addClocks() {
    const { map, peripherals } = this;
    const crystal = new Latches(this, 'XOSC');
    hook(crystal, { read: (offset, value) => (offset === 4 ? value | READY : value) >>> 0 });
    for (const pll of [this.pllSys, this.pllUsb]) {
      pll.writeUint32(0x4, 0x2d);
      hook(pll, { read: (offset, value) => (offset === 0 ? value | READY : value) >>> 0 });
    }
    hook(this.clocks, { written: () => (this.clkSys = this.clocks.sysFreq) });
    peripherals[map.xosc >>> 12] = crystal;
    peripherals[map.clocks >>> 12] = this.clocks;
    peripherals[PLL_SYS >>> 12] = this.pllSys;
    peripherals[PLL_USB >>> 12] = this.pllUsb;
  }

  #fault(kind, what: string, address: number): never {
    this.report(kind, `${what} ${hex(address)}, near ${hex(this.armCore0.PC)}.`);
    throw new Stop('panic');
  }

  #guardBus() {
    const core = this.armCore0;
    const spin = this.#spin;
    const readWord = this.readUint32.bind(this);
    this.readUint32 = (address) => {
      address >>>= 0;
      if (POLLED.has(address)) spin.notePoll();
      else if (address >= PERIPHERALS) spin.validUntil = -1;
      if (address >>> 12 === SIO >>> 12) this.beforeSioRead(address - SIO);
      return readWord(address);
    };
    for (const size of [1, 2, 4]) {
      const name = `writeUint${8 * size}`;
      const write = this[name].bind(this);
      this[name] = (address, value) => {
        spin.validUntil = -1;
        if (address >>> 12 === DPRAM >>> 12) writeDpram(this, address & 0xfff, value, size);
        else if (address >>> 0 < SRAM && core.PC >= FLASH)
          this.#fault('bad-access', 'A write to ROM or flash at', address);
        else write(address, value);
      };
    }
    // The core allows unaligned accesses to memory, but not to peripherals or the USB RAM.
    for (const size of [2, 4]) {
      for (const name of ['read', 'write'].map((verb) => `${verb}Uint${8 * size}Unaligned`)) {
        const access = core[name].bind(core);
        core[name] = (address, value) => {
          if (address & (size - 1) && address >>> 0 >= PERIPHERALS)
            this.#fault('unaligned', `A ${size}-byte access to`, address);
          return access(address, value);
        };
      }
    }
  }
}
