import { VirtualPanel } from '../../../src/simulator/index.js';
import { Pico, type PicoOptions } from './pico.js';

export { Pico, release1Uf2, shippedUf2, type PicoOptions } from './pico.js';
export { bulkPair, requests, type UsbConnection } from './usb.js';
export { PICO_EPAPER, READY_MADE } from './wirings.js';

/** A Pico that runs the shipped firmware, enumerated, with nothing on its pins. */
export async function plugPico(options: PicoOptions = {}) {
  const pico = new Pico(options);
  await pico.plug();
  return pico;
}

/** The same with a simulated panel on the Pico's clock. Options go to both. */
export async function picoWithPanel(panelOrId, options = {}) {
  const pico = new Pico(options);
  const panel = new VirtualPanel(panelOrId, { ...options, now: pico.now });
  pico.wire(panel.pins);
  await pico.plug();
  return { pico, panel };
}
