import { BasePeripheral } from 'rp2040js';

/** Base addresses, from the RP2040 datasheet's address map. */
export const FLASH = 0x10000000;
export const XIP_CTRL = 0x14000000;
export const SSI = 0x18000000;
export const SRAM = 0x20000000;
export const SYSINFO = 0x40000000;
export const CLOCKS = 0x40008000;
export const RESETS = 0x4000c000;
export const IO_BANK0 = 0x40014000;
export const IO_QSPI = 0x40018000;
export const PADS_BANK0 = 0x4001c000;
export const XOSC = 0x40024000;
export const PLL_SYS = 0x40028000;
export const PLL_USB = 0x4002c000;
export const SPI = [0x4003c000, 0x40040000];
export const TIMER = 0x40054000;
export const WATCHDOG = 0x40058000;
export const DMA = 0x50000000;
export const DPRAM = 0x50100000;
export const USB = 0x50110000;
export const SIO = 0xd0000000;

/** Where the two chips differ. FLASH, SRAM, DMA, DPRAM, USB and SIO are the same on both. */
export type ChipMap = typeof RP2040_MAP;

export const RP2040_MAP = {
  clocks: CLOCKS,
  resets: RESETS,
  ioBank0: IO_BANK0,
  padsBank0: PADS_BANK0,
  xosc: XOSC,
  spi: SPI,
  timer: TIMER,
  watchdog: WATCHDOG,
  /** Each block's bit in RESETS. */
  resetBits: new Map([
    [DMA, 2],
    [IO_BANK0, 5],
    [PADS_BANK0, 8],
    [PLL_SYS, 12],
    [PLL_USB, 13],
    [SPI[0], 16],
    [SPI[1], 17],
    [TIMER, 21],
    [USB, 24],
  ]),
  allBlocks: 0x1ffffff,
  qspiBlocks: (1 << 6) | (1 << 9),
  /** The offset of CLK_USB_CTRL, and the value of a clock's DIV register that divides by one. */
  clkUsb: 0x54,
  undivided: 1 << 8,
  /** The offset in SIO just past the registers that set levels and directions. */
  sioOutputsEnd: 0x30,
  usbIrq: 5,
  spiIrq: 18,
  spiDreq: 16,
};

/** From the Pico SDK's register headers. */
export const RP2350_MAP: ChipMap = {
  clocks: 0x40010000,
  resets: 0x40020000,
  ioBank0: 0x40028000,
  padsBank0: 0x40038000,
  xosc: 0x40048000,
  spi: [0x40080000, 0x40088000],
  timer: 0x400b0000,
  watchdog: 0x400d8000,
  resetBits: new Map([
    [DMA, 2],
    [0x40028000, 6],
    [0x40038000, 9],
    [0x40050000, 14],
    [0x40058000, 15],
    [0x40080000, 18],
    [0x40088000, 19],
    [0x400b0000, 23],
    [USB, 28],
  ]),
  allBlocks: 0x1fffffff,
  qspiBlocks: (1 << 7) | (1 << 10),
  clkUsb: 0x60,
  undivided: 1 << 16,
  sioOutputsEnd: 0x50,
  usbIrq: 14,
  spiIrq: 31,
  spiDreq: 24,
};

/** Isolated, with the input off and the pull-down on. */
export const RP2350_PAD_AT_RESET = 0x116;

export const US = 1e3;
export const MS = 1e6;

interface Hooks {
  /** Gets the block's own answer, and returns what the firmware sees. */
  read?(offset: number, value: number): number;
  /** Runs before the write, with any set, clear or XOR alias resolved. */
  write?(offset: number, value: number): void;
  written?(offset: number, value: number): void;
}

/** Listens in on one of an emulator's register blocks. */
export function hook(block, { read, write, written }: Hooks) {
  const readRegister = block.readUint32.bind(block);
  const writeRegister = block.writeUint32.bind(block);
  if (read) block.readUint32 = (offset, core) => read(offset, readRegister(offset, core));
  block.writeUint32 = (offset, value, core) => {
    write?.(offset, value >>> 0);
    writeRegister(offset, value, core);
    written?.(offset, value >>> 0);
  };
}

/** Registers that hold what is written and do nothing else. */
export class Latches extends BasePeripheral {
  #values = new Map<number, number>();

  override readUint32(offset: number) {
    return this.#values.get(offset & 0xfff) ?? 0;
  }

  override writeUint32(offset: number, value: number) {
    this.#values.set(offset, value >>> 0);
  }
}
