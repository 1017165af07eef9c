import { expect } from 'vitest';
import { openRp2040Usb } from '../../../src/bridges/rp2040/bridge.js';
import { Display, getPanel } from '../../../src/index.js';
import { ALIVE, bench, CLOSE, framesIn, HELLO, PINS, RawHost, SILENCE_MS } from './raw-host.js';

/** Longer than the silence limit, so that a power-down that did not wait would show. */
const REFRESH_MS = 2500;
const quick = (id: string) => ({ ...getPanel(id), refreshMs: { full: REFRESH_MS } });

/** The programs that the library sends for one refresh, as bytes. */
async function recordRefresh(pico, definition) {
  const device = pico.usbDevice();
  const transferOut = device.transferOut.bind(device);
  const stream = [];
  device.transferOut = (endpoint, bytes) => {
    if (![HELLO, ALIVE, CLOSE].includes(framesIn(bytes)[0].type)) stream.push(...bytes);
    return transferOut(endpoint, bytes);
  };
  const display = new Display(await openRp2040Usb(device, { pins: PINS }), definition);
  await display.showTestCard();
  await display.close();
  return stream;
}

/** Replays a refresh again and again, falling silent in or after each of its last `frames` frames. */
export async function expectSafeAfterSilence(id: string, { chip = undefined, frames = Infinity }) {
  const { pico, panel } = await bench(quick(id), { chip });
  const stream = await recordRefresh(pico, quick(id));
  const host = new RawHost(pico);
  const cuts = framesIn(stream).map(({ end }, index) => (index % 2 ? end + 1 : end + 8));
  let cutsWhileLive = 0;
  for (const cut of cuts.slice(-frames)) {
    await host.greet();
    await host.send(stream.slice(0, cut));
    await pico.advance(0.8 * SILENCE_MS);
    if (panel.highVoltage) cutsWhileLive++;
    await pico.advance(REFRESH_MS + 2 * SILENCE_MS);
    const { highVoltage, violations } = panel;
    expect({ cut, highVoltage, violations }).toEqual({ cut, highVoltage: false, violations: [] });
  }
  expect(cutsWhileLive).toBeGreaterThan(1);
}
