import { expect, it } from 'vitest';
import { exportPanel, getPanel, paletteFor, testCard } from '../../src/index.js';

it.each([exportPanel, paletteFor, testCard].map((call) => [call.name, call]))(
  '%s takes an id',
  (_, call) => {
    const result = (panel) => JSON.stringify(call(panel, 'grey4'));
    expect(result('GDEM0266T90')).toBe(result(getPanel('gdem0266t90')));
    expect(() => call('gdem0266')).toThrow(expect.objectContaining({ code: 'unknown-panel' }));
  },
);
