// The RP2040's boot ROM and flash chip, which rp2040js lacks.
import { Stop } from './chip.js';
import { IO_QSPI, Latches, SRAM, SSI, XIP_CTRL, hook } from './registers.js';
import { hex } from './violations.js';

const BOOT2_COPY = 0x20041f00;
const ROUTINES = 0x200;
const [BKPT, BX_LR] = [0xbe00, 0x4770];
const [SSI_CTRLR0, SSI_ENABLE, SSI_STATUS, SSI_DATA] = [0x00, 0x08, 0x28, 0x60];
const READ_UNIQUE_ID = 0x4b;

/** The boot ROM runs the first 256 bytes only if they end in their own CRC-32/MPEG-2. */
export function hasValidBoot2(flash: Uint8Array) {
  let crc = -1;
  for (const byte of flash.subarray(0, 252)) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return crc === new DataView(flash.buffer, flash.byteOffset).getInt32(252, true);
}

/** Does what the boot ROM does, up to the jump into boot2. */
export function boot(chip, flash: Uint8Array, flashId: string) {
  chip.flash.set(flash);
  installRom(chip);
  connectFlash(chip, Buffer.from(flashId, 'hex'));
  chip.sram.set(flash.subarray(0, 256), BOOT2_COPY - SRAM);
  chip.core.PC = chip.core.SP = BOOT2_COPY;
  chip.core.LR = 0;
}

/** rp2040js has no boot ROM. Each routine here is a breakpoint, served in JavaScript. */
function installRom(chip) {
  const r = chip.core.registers;
  const { core } = chip;
  const routines = {
    lookUp() {
      const code = String.fromCharCode(r[1] & 0xff, (r[1] >> 8) & 0xff);
      // The SDK looks up more than it calls, so an unknown routine fails only when it runs.
      r[0] = entry(code in routines ? code : 'unknown');
    },
    unknown: () => panic('A call to a ROM routine that is not modelled'),
    IF() {},
    FC() {},
    EX: () => (chip.xip = false),
    CX: () => (chip.xip = true),
    UB() {
      throw new Stop('bootsel');
    },
    MC() {
      for (let i = 0; i < r[2]; i++) core.writeUint8(r[0] + i, core.readUint8(r[1] + i));
    },
    MS() {
      for (let i = 0; i < r[2]; i++) core.writeUint8(r[0] + i, r[1]);
    },
  };
  const names = Object.keys(routines);
  const entry = (name: string) => ROUTINES + 4 * names.indexOf(name) + 1;
  function panic(what: string) {
    chip.report('panic', `${what}, near ${hex(core.PC)}, called from ${hex(core.LR)}.`);
    throw new Stop('panic');
  }

  const rom = new Uint16Array(chip.bootrom.buffer).fill(BKPT);
  rom.set([0x754d, ((chip.revision + 1) << 8) | 1, 0x100, 0x180, entry('lookUp')], 0x10 / 2);
  names.forEach((_, index) => rom.set([BKPT, BX_LR], ROUTINES / 2 + 2 * index));
  chip.onBreak = () => {
    const routine = routines[names[(core.PC - 2 - ROUTINES) / 4]];
    if (routine) routine();
    else panic('A breakpoint');
  };
}

/** Enough of the flash chip to give its unique id, and to tell when XIP is back. */
function connectFlash(chip, id: Uint8Array) {
  const ssi = chip.findPeripheral(SSI);
  const select = new Latches(chip, 'IO_QSPI');
  chip.peripherals[IO_QSPI >>> 12] = select;
  chip.peripherals[XIP_CTRL >>> 12] = new Latches(chip, 'XIP_CTRL');

  // Undefined outside a command that the firmware frames by forcing the chip select low.
  let sent: number[] | undefined;
  const answers: number[] = [];
  hook(select, { write: (_, value) => (sent = ((value >> 8) & 3) === 2 ? [] : undefined) });
  hook(ssi, {
    read(offset, value) {
      if (sent && offset === SSI_STATUS) return answers.length > 0 ? value : value & ~8;
      return sent && offset === SSI_DATA ? (answers.shift() ?? 0) : value;
    },
    written(offset, value) {
      const readsMemory = ((ssi.readUint32(SSI_CTRLR0) >> 8) & 3) === 3;
      if (offset === SSI_ENABLE) chip.xip = value === 1 && readsMemory;
      if (offset !== SSI_DATA || !sent) return;
      // The id follows the opcode and four dummy bytes.
      answers.push(sent[0] === READ_UNIQUE_ID ? (id[sent.length - 5] ?? 0) : 0);
      sent.push(value);
    },
  });
}
