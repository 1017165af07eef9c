import * as checks from '../../controllers/wiring-checks.js';
import type { Program } from '../../core/program.js';
import { hasCode } from '../errors.js';
import type { IoOptions, PanelIo } from '../io/panel-io.js';
import { runChecked, SINGLY } from '../io/checks.js';

/**
 * For a chip that cannot be read. With DC stuck low, or the board's switch at 3-wire, a picture's
 * bytes would run as commands. So DC is tested first, and chip select is raised after each byte,
 * which a 3-wire chip ignores, until a BUSY pulse has shown that commands arrive. Without that
 * pulse, the switch is tested too.
 */
export async function loadWithChecks(
  io: PanelIo,
  begin: Program,
  load: Program,
  options: IoOptions,
) {
  const { panel } = io;
  const pulsing = checks.untilPulse(panel, load);
  const opening = checks.hasPixels(panel, pulsing) ? [] : checks.requiringPulse(pulsing);
  const rest = load.slice(opening.length);
  let isProven = opening.length > 0 || checks.hasHarmlessPixels(panel);
  let isOpened = true;
  try {
    isOpened = await runChecked(io, checks.dcCheck(panel), { begin, steps: opening }, SINGLY);
  } catch (cause) {
    // A short pulse is easily missed, so only the refresh itself may prove the panel dead.
    if (!hasCode(cause, 'no-response')) throw cause;
    isProven = false;
  }
  if (isOpened && !isProven) {
    const check = checks.threeWireCheck(panel, load, opening);
    if (await runChecked(io, check, { steps: [...check.restore, ...rest] }, options)) return;
    isOpened = false;
  }
  // A false alarm has reset the chip, so then the load starts over.
  await io.run(isOpened ? rest : load, options);
}
