import { isAnswered, statusProbe } from '../controllers/features/probes.js';
import { EpaperError } from '../core/errors.js';
import { delay, waitForIdle } from '../core/program.js';
import type { Level, PowerDownStep, Program, WaitStep } from '../core/program.js';
import type { Wire } from './wire.js';

/** On some boards RST also switches the supply: it must be high first, and low only briefly. */
export const RESET: readonly PowerDownStep[] = [
  { op: 'power', on: true },
  delay(10),
  { op: 'reset', lowMs: 2 },
  delay(10),
];

/** For a chip that no longer listens: a reset stops its booster, and so does losing power. */
export const CUT_OFF: Program = [
  { op: 'reset', lowMs: 2 },
  { op: 'power', on: false },
  { op: 'disarm' },
];

export const SAMPLE_BUSY: Program = [
  { op: 'sample', pull: 'up' },
  { op: 'sample', pull: 'down' },
];

const LONGEST_RESET_MS = 200;
const STEADY_MS = 25;

/** Looks twice, because a chip of the other polarity that is still starting also looks idle. */
export function untilSteadilyIdle(busyLevel: Level): Program {
  const wait: WaitStep = { ...waitForIdle(busyLevel, LONGEST_RESET_MS), graceMs: 0 };
  return [wait, delay(STEADY_MS), { ...wait, timeoutMs: 1000, expectedMs: 0 }];
}

export function isFloating(wire: Wire, [pulledUp, pulledDown]: readonly Level[]): boolean {
  return wire.busyWired && wire.bridge.info.canPull && pulledUp === 1 && pulledDown === 0;
}

function noPanel(): EpaperError {
  return new EpaperError(
    'no-panel',
    'Nothing drives the BUSY line, so no panel seems to be there. Check that the ribbon is latched and the right way up, that VCC and PWR have 3.3 V, and that BUSY is wired.',
  );
}

function wrongIdleLevel({ panel, bridge }: Wire): EpaperError {
  const level = panel.busyLevel ? 'high' : 'low';
  // Without a pull-down, an open line reads high too.
  const missing = panel.busyLevel && !bridge.info.canPull ? 'no panel is connected, ' : '';
  return new EpaperError(
    'wrong-panel',
    `BUSY stays ${level} after a reset, which ${panel.name} would not do, so nothing was configured. Either ${missing}the panel has a controller of another family, or BUSY, RST or PWR is miswired. Check the model on the ribbon, or run the diagnosis.`,
  );
}

/**
 * Resets the chip and makes sure that it idles as this panel's would, before anything configures
 * it: a setting on one family programs OTP on another. Resolves to whether reads get through.
 */
export async function wake(wire: Wire): Promise<boolean> {
  const { panel } = wire;
  const idle = untilSteadilyIdle(panel.busyLevel);
  const result = await wire.attempt([...RESET, ...idle, ...SAMPLE_BUSY, ...statusProbe(panel)]);
  const { samples } = result ?? (await wire.run(SAMPLE_BUSY));
  const floating = isFloating(wire, samples);
  if (result && !floating) return isAnswered(result.reads);
  await wire.run(CUT_OFF);
  throw floating ? noPanel() : wrongIdleLevel(wire);
}
