import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { failure } from '../common.js';
import { onSimulator, stripes, wrongPixels } from './setup.js';

const { Display, getPanel } = library;
const id = 'gdey0266f51h';
const image = stripes(id);
const definition = { version: 1, extends: id };

const MISTAKES = [
  ({ tap }) => new Display(Promise.resolve(tap), id),
  ({ tap }) => new Display({ run: tap.run }, id),
  ({ tap }) => new Display(tap),
  ({ tap }) => new Display(tap, definition),
  ({ tap }) => new Display(tap, { ...getPanel(id), busyLevel: 1 }),
  ({ tap }) => new Display(tap, id, null),
  ({ tap }) => new Display(tap, id, { busyWired: 'false' }),
  ({ tap }) => new Display(tap, id, { storage: {} }),
  ({ tap }) => new Display(tap, id, { checks: 'no' }),
  ({ tap }) => new Display(tap, id, { reset: 2 }),
  ({ tap }) => new Display(tap, id, { reset: { lowMs: 0 } }),
  ({ tap }) => new Display(tap, id, { reset: { highMs: NaN } }),
  ({ tap }) => new Display(tap, id, { reset: { pulses: 1.5 } }),
  ({ tap }) => new Display(tap, { ...getPanel(id), controller: 'constructor' }),
  ({ tap }) => new Display(tap, id, { settings: { vcom: true } }),
  ({ tap }) => new Display(tap, id, { settings: { temperature: 20 } }),
  ({ tap }) => new Display(tap, id, { settings: { temperature: { force: 20 } } }),
  ({ display }) => display.show(image, null),
  ({ display }) => display.show(image, 'partial'),
  ({ display }) => display.show(image, { force: 'false' }),
  ({ display }) => display.show(image, { signal: new AbortController() }),
  ({ display }) => display.show({ ...image, palette: 'mono' }),
  ({ display }) => display.show({ ...image, palette: [null] }),
  ({ display }) => display.showTestCard(null),
  ({ display }) => display.close(null),
  ({ display }) => display.chip.run(),
  ({ display }) => display.chip.run([null]),
  ({ display }) => display.chip.run([{ op: 'command', code: 4 }]),
  ({ display }) => display.chip.run([{ op: 'arm' }]),
  ({ display }) => display.chip.run([{ op: 'arm', powerDown: [{ op: 'arm', powerDown: [] }] }]),
  ({ display }) => display.chip.run([{ op: 'read', code: null, length: 1 }]),
  ({ display }) => display.chip.run([], null),
  ({ sim }) => sim.bridge.run(),
  ({ sim }) => sim.bridge.run([], null),
  ({ sim }) => sim.setFaults(),
  () => simulate(definition),
  () => simulate(id, null),
  () => library.testCard(definition),
  () => library.exportPanel(definition),
  () => library.requestBridge(null),
  () => library.reconnectBridge(null),
  () => library.openBridge({ transferOut() {} }, null),
];

it.each(MISTAKES.map((make) => [String(make).replace(/^.*?=> /, ''), make]))(
  'refuses %s before anything is sent',
  async (_, make) => {
    const bench = onSimulator(id);
    const error = await failure((async () => make(bench))());
    expect(error).toMatchObject({ name: 'EpaperError', code: 'bad-argument' });
    expect(bench.programs).toEqual([]);
  },
);

it('takes null for an option left out, never for 0 V', async () => {
  const { display, sent } = onSimulator(id, { settings: { border: 'red', vcom: null } });
  await display.show(image, { signal: null, onProgress: null, region: null });
  expect(sent().filter((line) => line.startsWith('82'))).toEqual([]);
});

it('keeps the settings that it checked', async () => {
  const settings = { border: 'red' };
  const { display, sim } = onSimulator(id, { settings });
  settings.border = 'black';
  await display.clear();
  expect(sim.panel.border.name).toBe('red');
});

it('takes a copy of a panel, as a worker gets it', async () => {
  const { tap, sim } = onSimulator(id);
  await new Display(tap, structuredClone(getPanel(id))).show(image);
  expect(wrongPixels(sim.glass(), image)).toBe(0);
});

it('takes a region whose fields are inherited, as in a DOMRect', async () => {
  const { display, sim } = onSimulator(id);
  const region = Object.create({ x: 3, y: 5, width: 4, height: 2 });
  await display.show({ width: 4, height: 2, inks: new Uint8Array(8) }, { region });
  expect(sim.glass().inks.filter((ink) => ink === 0)).toHaveLength(8);
});

it('says that the glass is unchanged when it refuses at once', async () => {
  const { display } = onSimulator(id);
  const refusals = [await failure(display.show(image, { mode: 'fast' }))];
  await display.close();
  refusals.push(await failure(display.clear()));
  expect(refusals).toMatchObject([
    { code: 'unsupported', glass: 'unchanged' },
    { code: 'disconnected', glass: 'unchanged' },
  ]);
});
