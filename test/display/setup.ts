import { Display, getPanel, paletteFor } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { hex } from '../common.js';

export const SIX = [
  'gdew0583z21',
  'gdew075z09',
  'gdew0154i9fc',
  'gdew0154t8',
  'gdey0266f51h',
  'gdem0266t90',
];

/** Faults that keep commands from reaching the chip as they were sent. */
export const COMMAND_FAULTS = [
  'dcStuck',
  'dcStuckLow',
  'csNotWired',
  'clockNotWired',
  'dataNotWired',
  'wrongInterfaceSwitch',
];

/** Records each program, and lets `before` act, or throw, ahead of it. */
export function tapped(bridge, before = undefined) {
  const programs = [];
  const tap = {
    info: bridge.info,
    closed: bridge.closed,
    now: bridge.now,
    setTimer: bridge.setTimer,
    close: () => bridge.close(),
    async run(program, options) {
      programs.push(program);
      await before?.(program, programs.length - 1);
      return bridge.run(program, options);
    },
  };
  return { tap, programs };
}

/** A display on the simulator. `sent()` lists its commands as "opcode data" in hex. */
export function onSimulator(id, { simulator = {}, before = undefined, ...options } = {}) {
  const sim = simulate(simulator.panel ?? id, simulator);
  const { tap, programs } = tapped(sim.bridge, before);
  const commands = () => programs.flat().filter((step) => step.op === 'command');
  const sent = () =>
    commands().map(({ code, data }) => `${hex([code])} ${hex(data.subarray(0, 8))}`.trim());
  return { sim, tap, programs, commands, sent, display: new Display(tap, id, options) };
}

/** Stripes of every ink, with no symmetry. Each `variant` differs in most pixels. */
export function stripes(id, variant = 0, mode = 'full') {
  const panel = typeof id === 'string' ? getPanel(id) : id;
  const { width, height } = panel;
  const palette = paletteFor(panel, mode);
  const inks = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      inks[at++] = (((x / 3) | 0) + (((x * y) / 97) | 0) + (y >> 2) + variant) % palette.length;
    }
  }
  return { width, height, inks, palette };
}

/** The same picture with a few pixels changed. */
export function touchedUp(image, at = 0) {
  const inks = image.inks.slice();
  for (let i = at; i < at + 20; i++) inks[i] = inks[i] ? 0 : 1;
  return { ...image, inks };
}

/** How many pixels show another ink, compared by name. */
export function wrongPixels(glass, image) {
  const names = image.palette.map(({ name }) => name);
  const asExpected = glass.palette.map(({ name }) => names.indexOf(name));
  let wrong = Math.abs(glass.inks.length - image.inks.length);
  for (let at = 0; at < image.inks.length; at++) {
    if (asExpected[glass.inks[at]] !== image.inks[at]) wrong++;
  }
  return wrong;
}

export function memoryStorage(entries = {}) {
  const items = new Map(Object.entries(entries));
  return { items, getItem: (key) => items.get(key) ?? null, setItem: (k, v) => items.set(k, v) };
}

/** Settles once all that is queued on the bridge has run, and sends nothing itself. */
export const drained = (bridge) => new Display(bridge, SIX[0]).close({ keepBridge: true });
