import { claimVendorInterface, closeQuietly } from '../claim.js';
import { flashFailed, Picoboot } from './connection.js';
import { BOOTLOADER, requireRp2040Bootloader, type BootloaderDevice } from './device.js';
import { readUf2, SECTOR_BYTES, type Sector, type Uf2File } from './uf2.js';

export interface InstallProgress {
  readonly stage: 'erasing' | 'writing' | 'restarting';
  /** The share of the whole installation that is done, from 0 to 1. */
  readonly fraction: number;
}

export interface InstallOptions {
  readonly onProgress?: ((progress: InstallProgress) => void) | undefined;
}

async function writeAndVerify(rom: Picoboot, { address, data }: Sector): Promise<void> {
  await rom.write(address, data);
  const stored = await rom.read(address, data.length);
  const wrong = data.findIndex((byte, index) => stored[index] !== byte);
  if (wrong < 0) return;
  throw flashFailed(`The Pico's flash read back wrong at 0x${(address + wrong).toString(16)}.`);
}

/**
 * Writes a UF2 file to a Pico in BOOTSEL mode, reads every byte back, and restarts the Pico.
 * It then appears as a new USB device, which the user must choose with `requestBridge`.
 */
export async function installFirmware(
  device: BootloaderDevice,
  uf2: Uf2File,
  { onProgress }: InstallOptions = {},
): Promise<void> {
  requireRp2040Bootloader(device);
  const sectors = await readUf2(uf2);
  const rom = new Picoboot(device, await claimVendorInterface(device, BOOTLOADER));
  let done = 0;
  const report = (stage: InstallProgress['stage']) =>
    onProgress?.({ stage, fraction: done++ / (2 * sectors.length) });
  try {
    await rom.begin();
    // The boot sector is erased first and written last, so that a Pico which is unplugged in
    // between comes back in BOOTSEL mode and never runs half a program.
    for (const { address } of sectors) {
      report('erasing');
      await rom.erase(address, SECTOR_BYTES);
    }
    for (const sector of sectors.reverse()) {
      report('writing');
      await writeAndVerify(rom, sector);
    }
    report('restarting');
    await rom.reboot();
  } finally {
    await closeQuietly(device);
  }
}
