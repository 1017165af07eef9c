/**
 * The reset that wakes the chip for a trace's first picture, in the terms of `Panel.reset`. Where
 * the driver holds RST high for different times before and after a pulse, the longer one counts.
 */
export function resetOf({ steps }) {
  const start = steps.slice(
    0,
    steps.findIndex((step) => step.plane),
  );
  const last = start.findLastIndex((step) => step.rst === 0);
  const first = start.slice(0, last).findLastIndex((step) => step.cmd) + 1;
  const held = (at) => (start[at]?.rst === 1 && start[at + 1].delayMs) || 0;
  return {
    highMs: Math.max(held(last - 2), held(last + 2)),
    lowMs: start[last + 1].delayMs,
    pulses: start.slice(first).filter((step) => step.rst === 0).length,
  };
}
