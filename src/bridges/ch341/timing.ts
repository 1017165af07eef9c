// A hidden tab's timers fire once a second, or once a minute, but its USB transfers are not held
// back. So the chip's own pauses pace everything short, and the host's clock only measures.
import { EpaperError } from '../../core/errors.js';
import type { Level, WaitStep } from '../../core/program.js';
import type { Clock } from './clock.js';
import type { Lines } from './lines.js';

const LONGEST_CHIP_DELAY_MS = 250;
const SLOWEST_POLL_MS = 15;
/** Drivers find BUSY active from 1 ms after a command; this leaves a margin. */
const WATCH_MS = 4;

/** Lets `ms` pass after what has gathered on the lines, and then reads BUSY. */
async function sampleAfter(lines: Lines, clock: Clock, ms: number): Promise<Level> {
  const start = clock.now();
  lines.pause(ms);
  const level = await lines.settle();
  // No source states how exact the chip's pauses are.
  const shortfall = ms - (clock.now() - start);
  if (shortfall <= 0) return level;
  await clock.sleep(shortfall);
  return lines.settle();
}

export async function delay(lines: Lines, clock: Clock, ms: number): Promise<void> {
  if (ms <= LONGEST_CHIP_DELAY_MS) {
    await sampleAfter(lines, clock, ms);
    return;
  }
  await lines.settle();
  await clock.sleep(ms);
}

/** Whether a pulse that fell between two polls would change the step's outcome. */
export function needsWatch({ mustStart, timeoutMs }: WaitStep): boolean {
  return mustStart || timeoutMs === 0;
}

/** Samples BUSY right behind a command, so that its start is seen even if the tab then freezes. */
export function watchBusy(lines: Lines, { graceMs }: WaitStep): void {
  lines.sample();
  for (let ms = 0; ms < Math.min(WATCH_MS, graceMs); ms++) {
    lines.pause(1);
    lines.sample();
  }
}

/**
 * Runs a wait step. `seen` holds what BUSY did right behind the command. A deadline is checked
 * before a sample and acted on after it, so only a level read past the deadline fails the step.
 */
export async function waitOnBusy(
  lines: Lines,
  clock: Clock,
  wait: WaitStep,
  { step, seen }: { step: number; seen: readonly Level[] },
): Promise<void> {
  const start = clock.now();
  const elapsed = () => clock.now() - start;

  // This batch raises chip select, which is when some chips start.
  if (needsWatch(wait)) watchBusy(lines, wait);
  else lines.sample();
  const first = await lines.flush();
  let isBusy = first.at(-1) === wait.busyLevel;
  let hasStarted = [...seen, ...first].includes(wait.busyLevel);

  for (let isLate = wait.graceMs <= 0; !hasStarted && !isLate;) {
    isLate = !(elapsed() < wait.graceMs);
    hasStarted = isBusy = (await sampleAfter(lines, clock, 1)) === wait.busyLevel;
  }
  if (!hasStarted && wait.mustStart) {
    const message = `BUSY never went active within ${wait.graceMs} ms of the command. Check the panel's ribbon, its power, and the BUSY, DC and CS wires.`;
    throw new EpaperError('no-response', message, { step });
  }

  let hasFailed = hasStarted && wait.timeoutMs === 0;
  while (isBusy && !hasFailed) {
    const isLate = !(elapsed() < wait.timeoutMs);
    const pollMs = Math.min(Math.floor(elapsed() / 16) + 1, SLOWEST_POLL_MS);
    isBusy = (await sampleAfter(lines, clock, pollMs)) === wait.busyLevel;
    hasFailed = isBusy && isLate;
  }
  if (!hasFailed) return;
  const message = `BUSY was still active after ${wait.timeoutMs} ms. Check the BUSY wire, the panel's power, and that the right panel is chosen.`;
  throw new EpaperError('busy-timeout', message, { step });
}
