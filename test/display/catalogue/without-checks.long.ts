import { describe, it } from 'vitest';
import { traces } from '../../traces/index.js';
import { BRIDGES, expectVendorSteps } from './without-checks.js';

describe.each(BRIDGES)('without checks, the %s', (bridge) => {
  it.each(traces.map((trace) => [trace.name, trace]))(
    'sends %s but for the listed differences',
    (_, trace) => expectVendorSteps(bridge, trace),
  );
});
