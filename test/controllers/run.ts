import { planRefresh } from '../../src/controllers/index.js';
import { delay, waitForIdle } from '../../src/core/program.js';

export const WAKE = [{ op: 'power', on: true }, delay(20), { op: 'reset', lowMs: 2 }, delay(20)];

/** Runs one refresh on a simulation, from a cold chip whose RAM holds noise. */
export async function refreshFromCold(simulation, panel, request) {
  const { load, refresh, powerDown } = planRefresh(panel, request);
  const spi = { hz: 4_000_000, threeWire: false, selectPerByte: !!panel.limits.selectPerByte };
  await simulation.bridge.run(
    [
      ...WAKE,
      waitForIdle(panel.busyLevel, 20),
      ...load,
      ...refresh,
      ...powerDown,
      { op: 'power', on: false },
      delay(1000),
    ],
    { spi },
  );
}
