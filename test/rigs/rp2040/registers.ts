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

export const US = 1e3;
export const MS = 1e6;

interface Hooks {
  /** Gets the block's own answer, and returns what the firmware sees. */
  read?(offset: number, value: number): number;
  /** Runs before the write, with any set, clear or XOR alias resolved. */
  write?(offset: number, value: number): void;
  written?(offset: number, value: number): void;
}

/** Listens in on one of rp2040js's register blocks. */
export function hook(block, { read, write, written }: Hooks) {
  const readRegister = block.readUint32.bind(block);
  const writeRegister = block.writeUint32.bind(block);
  if (read) block.readUint32 = (offset) => read(offset, readRegister(offset));
  block.writeUint32 = (offset, value) => {
    write?.(offset, value >>> 0);
    writeRegister(offset, value);
    written?.(offset, value >>> 0);
  };
}
