import { describe, it } from 'vitest';
import { panels } from '../../src/index.js';
import { drawsEveryPixel, isDiagnosed, ROTATIONS } from './on-glass.js';

describe.each(panels.map((panel) => [panel.id, panel]))('%s', (_, panel) => {
  it.each(panel.modes)('draws every pixel at four rotations in %s mode', (mode) =>
    drawsEveryPixel(panel, mode, ROTATIONS),
  );

  it('is diagnosed as healthy, and its failures are named', () => isDiagnosed(panel));
});
