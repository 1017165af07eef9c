import {
  dcProbe,
  decodeTemperature,
  openingSteps,
  temperatureProbe,
} from '../controllers/features/probes.js';
import type { ChipSettings } from '../controllers/features/settings.js';
import type { RunOptions } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { Program } from '../core/program.js';
import { asEpaperError, type Wire } from './wire.js';

/** On a CH341A, a select for each byte of more than this would take many seconds. */
const MOST_BYTES_SELECTED_SINGLY = 20_000;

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
 * which a 3-wire chip ignores, until a BUSY pulse has shown that commands arrive.
 */
export async function loadBlind(wire: Wire, { begin, load, options }: Loading): Promise<void> {
  if (wire.spi.threeWire || !wire.busyWired) {
    await wire.run([...begin, ...load], options);
    return;
  }
  const probe = [...begin, ...dcProbe(wire.panel)];
  const opening = openingSteps(wire.panel, load);
  let unproven = false;
  try {
    await wire.run([...probe, ...opening], { selectPerByte: true });
  } catch (cause) {
    const { code, step = Infinity } = asEpaperError(cause);
    if (code === 'busy-timeout' && step < probe.length) {
      const message =
        'The panel takes data for commands, so the picture was not sent. Check that DC is wired to the right pin.';
      throw new EpaperError('miswired', message, { cause });
    }
    // A short pulse is easily missed, so only the refresh itself may prove the panel dead.
    if (code !== 'no-response') throw cause;
    unproven = true;
  }
  const rest = load.slice(opening.length);
  const bytes = rest.reduce((sum, step) => sum + (step.op === 'command' ? step.data.length : 0), 0);
  const affordable = wire.bridge.info.kind !== 'ch341' || bytes <= MOST_BYTES_SELECTED_SINGLY;
  await wire.run(rest, { ...options, selectPerByte: unproven && affordable });
}
