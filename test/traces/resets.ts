/** The index of the last low pulse on RST ahead of the first picture. */
function lastPulse(steps) {
  const firstPlane = steps.findIndex((step) => step.plane);
  return steps.findLastIndex((step, at) => at < firstPlane && step.rst === 0);
}

/** The index at which the reset for the first picture begins. It undoes all that came before. */
export function startOf(steps) {
  return steps.slice(0, lastPulse(steps)).findLastIndex((step) => step.cmd) + 1;
}

/**
 * That reset in the terms of `Panel.reset`. Where the driver holds RST high for different times
 * before and after a pulse, the longer one counts.
 */
export function resetOf({ steps }) {
  const last = lastPulse(steps);
  const held = (at) => (steps[at]?.rst === 1 && steps[at + 1].delayMs) || 0;
  return {
    highMs: Math.max(held(last - 2), held(last + 2)),
    lowMs: steps[last + 1].delayMs,
    pulses: steps.slice(startOf(steps), last + 1).filter((step) => step.rst === 0).length,
  };
}
