import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { ch341WithPanel } from '../../rigs/ch341/index.js';
import { PANEL } from '../programs.js';
import { tap } from '../tap.js';

/** The bridge on the model, in virtual time, with an analyser on the pins from the start. */
export async function onModel({ panel = PANEL, pins = undefined, ...options } = {}) {
  const model = ch341WithPanel(panel, options);
  const wire = tap(model.panel.pins, model.clock.now);
  const bridge = await openCh341(model.device, { clock: model.clock, pins });
  const complaints = () => [...model.violations, ...model.panel.violations];
  return { ...model, bridge, wire, complaints };
}
