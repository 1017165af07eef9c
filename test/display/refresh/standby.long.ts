import { describe, it } from 'vitest';
import { sendsOnlyTheChange, WITH_PARTIAL } from './windows.js';

describe.each([
  { variations: { resetLosesRam: true } },
  { variations: { swapsPlanes: true }, faults: { readsBlocked: true } },
  { variations: { swapsPlanes: false, readsHang: true } },
])('with %j', (simulator) => {
  it.each(WITH_PARTIAL.map((panel) => [panel.id, panel]))('%s gets only the change', (_, panel) =>
    sendsOnlyTheChange(panel, simulator),
  );
});
