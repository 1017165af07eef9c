import { describe, it } from 'vitest';
import { traces } from '../../traces/index.js';
import { BRIDGES, expectVendorSteps } from './without-checks.js';

const NAMES = ['gdem0266t90.partial', 'gdew0154i9fc.full', 'gdey0266f51h.full'];
const some = NAMES.map((name) => traces.find((trace) => trace.name === name));

describe.each(BRIDGES)('without checks, the %s', (bridge) => {
  it.each(some.map((trace) => [trace.name, trace]))(
    'sends %s but for the listed differences',
    (_, trace) => expectVendorSteps(bridge, trace),
  );
});
