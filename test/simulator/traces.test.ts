import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { traces } from '../traces/index.js';
import { ODDITIES } from './oddities.js';
import { payload, replay } from './replay.js';

const FLAWLESS = { glass: 'picture', violations: [] };

test('every oddity belongs to a trace', () => {
  expect(traces.map((trace) => trace.name)).toEqual(expect.arrayContaining(Object.keys(ODDITIES)));
});

describe.each(traces.map((trace) => [trace.name, trace]))('%s', (name, trace) => {
  const oddity = ODDITIES[name];

  test('is replayed with the very bytes that were recorded', () => {
    const hash = (plane) => createHash('sha256').update(payload(trace, plane)).digest('hex');
    expect(trace.planes.map(hash)).toEqual(trace.planes.map((plane) => plane.sha256));
  });

  if (!oddity) {
    test('draws its picture', async () => expect(await replay(trace)).toEqual(FLAWLESS));
    return;
  }

  test('shows its oddity', async () => {
    const { glass, violations } = await replay(trace);
    const kinds = [...new Set(violations.map(({ kind }) => kind))].sort();
    expect({ glass, kinds }).toEqual({ glass: oddity.glass, kinds: oddity.kinds });
  });

  test('draws its picture once that is repaired', async () => {
    expect(await replay(trace, oddity.repair(trace.steps))).toEqual(FLAWLESS);
  });
});
