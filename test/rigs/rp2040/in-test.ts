import { expect, onTestFinished, vi } from 'vitest';
import type { Pico } from './pico.js';

/**
 * Stops the interval that the library counts a silent bridge's seconds with, so that a slow emulator
 * is not taken for a dead Pico. `vi.advanceTimersByTime` moves it on.
 */
export function stopHostTimeouts() {
  if (vi.isFakeTimers()) return;
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Ties a Pico to the running test, which fails if the rig has objected to anything. */
export function ownedByTest(pico: Pico) {
  stopHostTimeouts();
  onTestFinished(() => {
    pico.unplug();
    expect(pico.violations).toEqual([]);
  });
}
