// How fast the shipped firmware moves a picture, in the emulator's simulated time.
import { DEFAULT_SPI } from '../../src/core/bridge.js';
import { Display, getPanel, openBridge } from '../../src/index.js';
import { speckles } from '../common.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';

const PANEL = getPanel('gdew0583z21');
const PICTURE_BYTES = 134_400;
const LEAST_SHARE_OF_CLOCK = 0.9;
const LEAST_TOP_RATE = 550;
const MOST_ROUND_TRIPS = 4;

/** Counts the times that the host, with nothing left to write, started to write again. */
function countRoundTrips({ usb, now }) {
  const seen = { roundTrips: 0 };
  const write = usb.write.bind(usb);
  let [underWay, lastEnded] = [0, -1];
  usb.write = (...transfer) => {
    // A write that follows another at the same instant has waited for no reply.
    if (underWay++ === 0 && now() > lastEnded) seen.roundTrips++;
    return write(...transfer).finally(() => {
      underWay--;
      lastEnded = now();
    });
  };
  return seen;
}

/** Finds the longest run of bytes under one chip select, and how long the select lasted. */
function timeLongestBurst(pins, now) {
  const longest = { bytes: 0, ms: 0, hz: 0 };
  const { set, shift } = { set: pins.set.bind(pins), shift: pins.shift.bind(pins) };
  let burst = { bytes: 0, start: 0, hz: 0 };
  pins.shift = (bytes, hz) => {
    burst.bytes += bytes.length;
    burst.hz = hz;
    shift(bytes, hz);
  };
  pins.set = (pin, level) => {
    if (pin === 'cs') {
      if (burst.bytes > longest.bytes) Object.assign(longest, burst, { ms: now() - burst.start });
      burst = { bytes: 0, start: now(), hz: 0 };
    }
    set(pin, level);
  };
  return longest;
}

async function measure(definition, handle: string, spiHz?: number, frameGap?: number) {
  const { pico, panel } = await picoWithPanel(definition, { frameGap });
  const display = new Display(await openBridge(pico[handle]()), definition, { spiHz });
  await pico.advance(5);
  const trips = countRoundTrips(pico);
  const burst = timeLongestBurst(panel.pins, pico.now);
  const picture = speckles(definition);
  await display.show(picture);

  const faults = [...pico.violations, ...panel.violations].map(({ message }) => message);
  if (Buffer.compare(panel.glass().inks, picture.inks)) faults.push('The glass is wrong.');
  if (faults.length > 0) throw new Error(faults.join('\n'));
  pico.unplug();
  const rate = burst.bytes / burst.ms;
  return { ...burst, ...trips, rate, share: (8000 * rate) / burst.hz };
}

const rows = [];
for (const [link, handle] of Object.entries({ WebUSB: 'usbDevice', 'Web Serial': 'serialPort' })) {
  for (const [spiHz, frameGap] of [
    [DEFAULT_SPI.hz, 1.5],
    [DEFAULT_SPI.hz, 0],
    [PANEL.limits.maxSpiHz, 1.5],
  ]) {
    const { bytes, rate, share, hz, roundTrips } = await measure(PANEL, handle, spiHz, frameGap);
    if (bytes !== PICTURE_BYTES) throw new Error(`The picture was ${bytes} bytes.`);
    const fastEnough =
      spiHz === DEFAULT_SPI.hz ? share >= LEAST_SHARE_OF_CLOCK : rate >= LEAST_TOP_RATE;
    rows.push({
      link,
      'SPI MHz': +(hz / 1e6).toFixed(2),
      'idle clocks a frame': frameGap,
      'kB/s': +rate.toFixed(1),
      '% of clock': +(100 * share).toFixed(1),
      'round trips': roundTrips,
      met: fastEnough && roundTrips <= MOST_ROUND_TRIPS,
    });
  }
}

const families = [];
for (const id of ['gdem0266t90', 'gdew0154t8', 'gdey0266f51h']) {
  const { roundTrips } = await measure(getPanel(id), 'usbDevice');
  families.push({ panel: id, 'round trips': roundTrips, met: roundTrips <= MOST_ROUND_TRIPS });
}

console.log(`Display.show() of ${PICTURE_BYTES} bytes on ${PANEL.id}, from select to deselect:`);
console.table(rows);
console.table(families);
console.log(
  `Targets: ${100 * LEAST_SHARE_OF_CLOCK}% of the default clock, ${LEAST_TOP_RATE} kB/s at the panel's highest, at most ${MOST_ROUND_TRIPS} round trips.`,
);
if ([...rows, ...families].some(({ met }) => !met)) process.exitCode = 1;
