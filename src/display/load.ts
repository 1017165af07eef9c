import {
  decodeTemperature,
  openingSteps,
  temperatureProbe,
} from '../controllers/features/probes.js';
import type { ChipSettings } from '../controllers/features/settings.js';
import { dcTrap, isHarmlessAsCommands, threeWireTrap } from '../controllers/features/traps.js';
import type { RunOptions } from '../core/bridge.js';
import type { Program } from '../core/program.js';
import { asEpaperError } from './failures.js';
import { runGuarded } from './guard.js';
import type { Wire } from './wire.js';

export interface Loading {
  /** Hands the bridge the power-down. */
  readonly begin: Program;
  readonly load: Program;
  readonly options: Omit<RunOptions, 'spi'>;
}

/** For a chip that answers reads, which proves the wiring. `accept` may refuse the temperature. */
export async function measureAndLoad(
  wire: Wire,
  { begin, load, options }: Loading,
  settings: ChipSettings,
  accept: (celsius: number | undefined) => void,
): Promise<number | undefined> {
  const { reads } = await wire.run([...begin, ...temperatureProbe(wire.panel, settings)]);
  const celsius = decodeTemperature(wire.panel, reads);
  accept(celsius);
  await wire.run(load, options);
  return celsius;
}

/**
 * For a chip that cannot be read. With DC stuck low, or the board's switch at 3-wire, a picture's
 * bytes would run as commands. So DC is tested first, and chip select is raised after each byte,
 * which a 3-wire chip ignores, until a BUSY pulse has shown that commands arrive. Without that
 * pulse, the switch is tested too.
 */
export async function loadBlind(wire: Wire, { begin, load, options }: Loading): Promise<void> {
  if (wire.spi.threeWire || !wire.busyWired) {
    await wire.run([...begin, ...load], options);
    return;
  }
  const { panel } = wire;
  const opening = openingSteps(panel, load);
  const rest = load.slice(opening.length);
  let isProven = opening.length > 0 || isHarmlessAsCommands(panel);
  let isOpened = true;
  try {
    const singly = { selectPerByte: true };
    isOpened = await runGuarded(wire, dcTrap(panel), { begin, steps: opening }, singly);
  } catch (cause) {
    // A short pulse is easily missed, so only the refresh itself may prove the panel dead.
    if (asEpaperError(cause).code !== 'no-response') throw cause;
    isProven = false;
  }
  if (isOpened && !isProven) {
    const trap = threeWireTrap(panel, load, opening);
    if (await runGuarded(wire, trap, { steps: [...trap.restore, ...rest] }, options)) return;
    isOpened = false;
  }
  // A trap's false alarm has reset the chip, so then the load starts over.
  await wire.run(isOpened ? rest : load, options);
}
