import fc from 'fast-check';
import { expect } from 'vitest';
import { Display, EpaperError, getPanel } from '../../../src/index.js';
import { simulate } from '../../../src/simulator/index.js';
import { COMMAND_FAULTS, drained, SIX, stripes, tapped, touchedUp, wrongPixels } from '../setup.js';

/** From the datasheets: what programs OTP or opens the waveform flash. */
const IRREVERSIBLE = {
  ssd16xx: ({ code }) => [0x08, 0x2a, 0x30, 0x36, 0x39].includes(code),
  uc81xx: ({ code }) => [0xa0, 0xa1].includes(code),
  jd796xx: ({ code }) => [0x90, 0x91, 0xa0].includes(code),
  uc8159: ({ code, data }) => code === 0x65 && data[0] !== 0,
};

/** With these, commands still arrive and BUSY can still be believed. */
const MILD = ['readsBlocked', 'refreshHangs', 'lostFrame', 'unplug'];
const SEVERE = [
  ...['noPanel', 'powerLow', 'busyFloating', 'busyStuckHigh', 'busyStuckLow', 'resetNotWired'],
  ...COMMAND_FAULTS,
];

/** A black-and-white panel is waited for as long as its three-colour twin may take. */
const TWIN_MS = 35_000;

const WITHOUT_READS = 'waveshare-2in9';
/** The last has no partial mode, and so sleeps all the same. */
const KEPT_AWAKE = [
  'gdem0266t90',
  'gdew0154t8',
  'waveshare-2in13-v4',
  WITHOUT_READS,
  'gdey0266f51h',
];

const pictures = new Map();
function picture(id, { variant, touch }, mode) {
  const key = [id, variant, mode === 'grey4'].join();
  if (!pictures.has(key)) pictures.set(key, stripes(id, variant, mode));
  return touch ? touchedUp(pictures.get(key), touch * 150) : pictures.get(key);
}

const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
const step = fc.record({
  sleepMs: fc.constantFrom(0, 1000, 200_000),
  variant: fc.constantFrom(0, 0, 1),
  touch: fc.nat(3),
  mode: fc.constantFrom('auto', 'auto', 'full', 'fast', 'partial', 'grey4'),
  force: fc.boolean(),
  abortAt: fc.constantFrom(
    ...Array(8).fill(undefined),
    'preparing',
    'waking',
    'sending',
    'refreshing',
  ),
  fault: sometimes(fc.constantFrom(...MILD, ...MILD, ...SEVERE)),
  /** Which of a refresh's programs a mild fault strikes. A broken wire is broken throughout. */
  faultAt: fc.nat(11),
  /** The ribbon is pulled and put back before the call. */
  isReseated: fc.constantFrom(false, false, false, true),
});

/** Random calls and faults must keep the glass known, the chip unharmed and high voltage off. */
export async function runSequences(parameters) {
  const outcomes = new Set();
  const run = async ([id, keepAwakeMs], seed, steps) => {
    const panel = getPanel(id);
    const sim = simulate(id, { seed });
    let strike = () => undefined;
    const { tap, programs } = tapped(sim.bridge, (_, index) => strike(index));
    const display = new Display(tap, id, { fullRefreshAfter: 2, keepAwakeMs });
    let known;
    let isMute = id === WITHOUT_READS;
    let wentWell = false;
    let isUnplugged = false;
    void sim.bridge.closed.then(() => (isUnplugged = true));

    for (const { fault, faultAt, force, abortAt, sleepMs, isReseated, ...next } of steps) {
      const mode = panel.modes.includes(next.mode) ? next.mode : 'auto';
      const image = picture(id, next, mode);
      const severe = SEVERE.includes(fault);
      // The wiring of a chip that cannot be read is checked once, so a rewiring has to be declared.
      if ((severe || isReseated) && isMute) display.forget();
      sim.advance(sleepMs);
      await drained(tap);
      if (wentWell && sleepMs >= keepAwakeMs) expect(sim.panel.asleep).toBe(true);
      if (isReseated) sim.setFaults({ noPanel: true });
      sim.setFaults(severe ? { [fault]: true } : {});
      sim.violations.length = programs.length = 0;
      strike = (index) => {
        if (index !== faultAt % (keepAwakeMs ? 6 : 4) || severe || !fault) return;
        if (fault === 'lostFrame') throw new EpaperError('link-error', 'A frame was lost.');
        if (fault === 'unplug') sim.unplug();
        else sim.setFaults({ [fault]: true });
      };
      const stop = new AbortController();
      const onProgress = ({ stage, fraction }) =>
        stage === abortAt && fraction !== 0 && stop.abort();
      const started = sim.bridge.now();

      const outcome = await display
        .show(image, { mode, force, signal: stop.signal, onProgress })
        .catch((error) => error);

      isMute ||= fault === 'readsBlocked';
      outcomes.add(outcome.code ?? outcome.mode);
      wentWell = !fault && outcome.durationMs > 0;
      const wasReset = programs.flat().some(({ op }) => op === 'reset');
      if (outcome.mode === 'partial' && !wasReset) outcomes.add('windows');
      if (!(outcome instanceof Error)) known = image;
      else if (outcome.glass === 'uncertain') known = undefined;
      else expect(outcome).toMatchObject({ name: 'EpaperError', glass: 'unchanged' });
      expect(sim.bridge.now() - started).toBeLessThan(
        Math.max(4 * panel.refreshMs.full, 2 * TWIN_MS) + 10_000,
      );
      const commands = programs.flat().flatMap((sent) => sent.powerDown ?? sent);
      expect(commands.filter(IRREVERSIBLE[panel.controller])).toEqual([]);
      if (severe) sim.advance(2 * panel.refreshMs.full);
      else expect(sim.panel.highVoltage).toBe(false);
      await drained(tap);
      expect(sim.violations.map(({ kind }) => kind)).not.toContain('irreversible');
      // A garbled command is only judged when the next one, or a reset, ends it.
      if (['wrongInterfaceSwitch', 'dcStuckLow'].includes(fault))
        await sim.bridge.run([{ op: 'reset', lowMs: 2 }]);
      if (!fault) expect(sim.violations.filter(({ kind }) => kind !== 'high-voltage')).toEqual([]);
      if (known) expect(wrongPixels(sim.glass(), known)).toBe(0);
      if (isUnplugged) break;
    }
    await display.close();
  };

  const steps = fc.array(step, { minLength: 2, maxLength: 5 });
  const displays = fc.oneof(
    fc.tuple(fc.constantFrom(...SIX), fc.constant(0)),
    fc.tuple(fc.constantFrom(...KEPT_AWAKE), fc.constantFrom(5000, 600_000)),
  );
  await fc.assert(fc.asyncProperty(displays, fc.nat(), steps, run), parameters);

  // The sequences reach every way in which a call can end.
  expect([...outcomes]).toEqual(
    expect.arrayContaining([
      ...['full', 'fast', 'partial', 'grey4', 'unchanged', 'aborted', 'too-soon', 'disconnected'],
      ...['link-error', 'busy-timeout', 'no-response', 'no-panel', 'wrong-panel', 'miswired'],
      'windows',
    ]),
  );
}
