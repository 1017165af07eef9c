import { expect } from 'vitest';
import { Display, getPanel } from '../../../src/index.js';
import { BENCHES } from '../../bridges/benches.js';
import { tap as analyse } from '../../bridges/tap.js';
import { countDifferent, hex } from '../../common.js';
import { departures, picturesOf } from '../../panels/compare.js';
import { DIFFERENCES, REFILED } from '../../panels/differences.js';
import { tapped } from '../setup.js';

export const BRIDGES = ['CH341A', 'RP2040 over USB'];

/** With `checks: false`, the pins see the panel's reset and then its vendor's trace, and no more. */
export async function expectVendorSteps(bridgeName, trace) {
  const panel = getPanel(trace.panel);
  const mode = REFILED[trace.name] ?? trace.mode;
  const { image, previous } = picturesOf(trace);
  const bench = await BENCHES[bridgeName](panel);
  try {
    const { tap, programs } = tapped(bench.bridge);
    const display = new Display(tap, panel, { checks: false });
    if (mode === 'partial') await display.show(previous, { mode: 'full' });
    programs.length = 0;
    const seen = analyse(bench.panel.pins, bench.now);
    expect((await display.show(image, { mode })).mode).toBe(mode);

    const [waking, ...later] = programs;
    const { highMs, lowMs, pulses } = panel.reset;
    const high = { op: 'delay', ms: highMs };
    const train = Array(pulses)
      .fill([{ op: 'reset', lowMs }, high])
      .flat();
    expect(waking).toMatchObject([{ op: 'power', on: true }, high, ...train, { op: 'wait' }]);
    expect(seen.resetPulsesMs.map((ms) => ms >= lowMs - 0.01)).toEqual(Array(pulses).fill(true));

    // The power-down that the bridge holds in case of a failure does not reach the wire.
    const steps = later.flat().filter(({ op }) => op !== 'arm' && op !== 'disarm');
    expect(steps.filter(({ op }) => !['select', 'command', 'wait', 'delay'].includes(op))).toEqual(
      [],
    );
    const listed = DIFFERENCES.filter((each) => each.trace === trace.name);
    expect(departures(trace, panel, mode, steps).sort()).toEqual(
      listed.flatMap(({ changes }) => changes).sort(),
    );

    const line = ({ code, data }) => `${code} ${hex(data)}`;
    // The analyser is on the first chip select.
    const commands = steps.filter(
      ({ op }, at) => op === 'command' && steps[at - 1]?.chips !== 'second',
    );
    expect(seen.commands.map(line).join() === commands.map(line).join()).toBe(true);
    expect(countDifferent(bench.panel.glass().inks, image.inks)).toBe(0);
    expect(bench.violations()).toEqual([]);
  } finally {
    await bench.bridge.close();
    bench.unplug();
  }
}
