// What a small change costs on the emulated Pico, with the chip kept awake and without.
import { Display, getPanel, openBridge } from '../../src/index.js';
import { speckles } from '../common.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';

const PANELS = [
  'gdem0266t90',
  'gdew0154t8',
  'waveshare-2in13-v4',
  'waveshare-4in2-v2',
  'waveshare-4in26',
  'waveshare-7in5-v2',
];
const SIDE = 40;
const MOST_BYTES = 1500;
const MOST_ADDED_MS = 50;

/** Counts the bytes that reach the panel, and the time for which it holds BUSY after them. */
function meter(panel, { busyLevel }, now) {
  const seen = { bytes: 0, busyMs: 0 };
  const { pins } = panel;
  const { set, shift } = { set: pins.set.bind(pins), shift: pins.shift.bind(pins) };
  let [rises, lookedAt, busyUntil] = [0, 0, 0];
  // The panel knows when its task ends, so the time does not depend on how often BUSY is polled.
  const look = (busy) => {
    const end = panel.nextEventAt;
    if (busy === busyLevel && end > busyUntil && end < Infinity) {
      seen.busyMs += end - (busyUntil > lookedAt ? busyUntil : now());
      busyUntil = end;
    }
    lookedAt = now();
    return busy;
  };
  const busy = pins.busy.bind(pins);
  pins.busy = () => look(busy());
  pins.shift = (bytes, hz) => {
    seen.bytes += bytes.length;
    shift(bytes, hz);
  };
  pins.set = (pin, level) => {
    if (pin === 'sck' && level === 1 && ++rises % 8 === 0) seen.bytes++;
    set(pin, level);
  };
  return seen;
}

async function measure(definition, keepAwakeMs: number) {
  const { pico, panel } = await picoWithPanel(definition);
  const display = new Display(await openBridge(pico.usbDevice()), definition, { keepAwakeMs });
  const picture = speckles(definition);
  await display.show(picture);
  for (let y = 51; y < 51 + SIDE; y++) {
    for (let x = 51; x < 51 + SIDE; x++) picture.inks[y * picture.width + x] ^= 1;
  }
  const seen = meter(panel, definition, pico.now);
  const started = pico.now();
  const { mode } = await display.show(picture);
  const result = { bytes: seen.bytes, addedMs: pico.now() - started - seen.busyMs };

  await display.close();
  const faults = [...pico.violations, ...panel.violations].map(({ message }) => message);
  if (mode !== 'partial') faults.push(`The refresh was ${mode}.`);
  if (Buffer.compare(panel.glass().inks, picture.inks)) faults.push('The glass is wrong.');
  if (faults.length > 0) throw new Error(faults.join('\n'));
  pico.unplug();
  return { ...result, busyMs: seen.busyMs };
}

const rows = [];
for (const id of PANELS) {
  const asleep = await measure(getPanel(id), 0);
  const awake = await measure(getPanel(id), 60_000);
  rows.push({
    panel: id,
    'bytes, asleep': asleep.bytes,
    'bytes, awake': awake.bytes,
    'ms added, asleep': Math.round(asleep.addedMs),
    'ms added, awake': +awake.addedMs.toFixed(1),
    'ms of BUSY, awake': Math.round(awake.busyMs),
    met: awake.bytes <= MOST_BYTES && awake.addedMs < MOST_ADDED_MS,
  });
}

console.log(
  `A change of ${SIDE}×${SIDE} pixels, in simulated time, less the time that BUSY is active:`,
);
console.table(rows);
console.log(`Targets when awake: ${MOST_BYTES} bytes at most, under ${MOST_ADDED_MS} ms added.`);
if (rows.some(({ met }) => !met)) process.exitCode = 1;
