import { expect, it } from 'vitest';
import { exportPanel, getPanel, parsePanel } from '../../../src/index.js';
import { onSimulator } from '../setup.js';

const id = 'gdew0154i9fc';

/** The times for which RST is high, low, high and so on, ahead of the first look at BUSY. */
async function resetOf(panel, options = {}) {
  const { display, programs } = onSimulator(panel, options);
  await display.clear();
  const [steps] = programs;
  const end = steps.findIndex(({ op }) => op === 'wait');
  return steps.slice(1, end).map((step) => step.ms ?? -step.lowMs);
}

const withoutReset = (panel) => ({ ...panel, reset: undefined });

it.each([
  ["its maker's three pulses", id, {}, [10, -10, 10, -10, 10, -10, 10]],
  ['an override', id, { reset: { pulses: 1, lowMs: 0.5 } }, [10, -0.5, 10]],
  ['the usual one, if it states none', withoutReset(getPanel(id)), {}, [10, -2, 10]],
  [
    'that of its definition, over that of the panel which it extends',
    parsePanel({ version: 1, extends: id, reset: { highMs: 30, pulses: 2 } }),
    {},
    [30, -10, 30, -10, 30],
  ],
  ['that of its export', parsePanel(exportPanel(getPanel('waveshare-5in79'))), {}, [200, -1, 200]],
  [
    'the usual one, if its definition states none',
    parsePanel(exportPanel(withoutReset(getPanel(id)))),
    {},
    [10, -2, 10],
  ],
])('a panel is reset with %s', async (_, panel, options, times) => {
  expect(await resetOf(panel, options)).toEqual(times);
});
