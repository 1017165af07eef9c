import { EpaperError } from '../../core/errors.js';
import { claimVendorInterface, closeQuietly } from '../claim.js';
import { flashFailed, Picoboot } from './connection.js';
import { bootloaderOf, BOOTSEL_STEP, type BootloaderDevice } from './device.js';
import { readUf2, SECTOR_BYTES, type Sector, type Uf2File } from './uf2.js';

/** How far an installation has come. */
export interface InstallProgress {
  /** What the installer is doing. */
  readonly stage: 'erasing' | 'writing' | 'restarting';
  /** The share of the whole installation that is done, from 0 to 1. */
  readonly fraction: number;
}

/** Options of `installFirmware`. */
export interface InstallOptions {
  /** Called before each sector is erased or written. */
  readonly onProgress?: ((progress: InstallProgress) => void) | undefined;
}

async function writeAndVerify(rom: Picoboot, { address, data }: Sector): Promise<void> {
  await rom.write(address, data);
  const stored = await rom.read(address, data.length);
  const wrong = data.findIndex((byte, index) => stored[index] !== byte);
  if (wrong < 0) return;
  throw flashFailed(`The Pico's flash read back wrong at 0x${(address + wrong).toString(16)}.`);
}

async function flash(rom: Picoboot, sectors: readonly Sector[], { onProgress }: InstallOptions) {
  let done = 0;
  const report = (stage: InstallProgress['stage']) =>
    onProgress?.({ stage, fraction: done++ / (2 * sectors.length) });
  await rom.begin();
  // The boot sector is erased first and written last, so that a Pico which is unplugged in
  // between comes back in BOOTSEL mode and never runs half a program.
  for (const { address } of sectors) {
    report('erasing');
    await rom.erase(address, SECTOR_BYTES);
  }
  for (const sector of sectors.toReversed()) {
    report('writing');
    await writeAndVerify(rom, sector);
  }
  report('restarting');
  await rom.reboot();
}

/**
 * Writes a UF2 file to an RP2040 or RP2350 in BOOTSEL mode, reads every byte back, and restarts
 * the board. It then appears as a new USB device, which the user must choose with `requestBridge`.
 */
export async function installFirmware(
  device: BootloaderDevice,
  uf2: Uf2File,
  options: InstallOptions = {},
): Promise<void> {
  const bootloader = bootloaderOf(device);
  const sectors = await readUf2(uf2, bootloader);
  let rom: Picoboot | undefined;
  try {
    rom = new Picoboot(device, await claimVendorInterface(device, bootloader), bootloader);
    await flash(rom, sectors, options);
  } catch (error) {
    const isDriveLocked = await rom?.reset().then(
      () => false,
      () => true,
    );
    if (!(error instanceof EpaperError) || error.code === 'disconnected') throw error;
    const copy = `copy firmware.uf2 to the drive ${bootloader.drive}.`;
    const byHand = isDriveLocked ? `${BOOTSEL_STEP} again, and ${copy}` : copy;
    const message = `${error.message} Or install it by hand: ${byHand}`;
    throw new EpaperError(error.code, message, { cause: error.cause });
  } finally {
    if (rom) await closeQuietly(device);
  }
}
