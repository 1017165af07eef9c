import { describe, expect, it } from 'vitest';
import { Display, getPanel, paletteFor, panels } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent, speckles } from '../common.js';
import { ONE_OF_EACH_CHIP } from './samples.js';
import { drawsEveryPixel, isDiagnosed, ROTATIONS } from './on-glass.js';

describe.each(panels.map((panel) => [panel.id, panel]))('%s', (_, panel) => {
  const rotations = panel.trust === 'datasheet-and-trace' ? ROTATIONS : [0];
  it.each(panel.modes)('draws every pixel in %s mode', (mode) =>
    drawsEveryPixel(panel, mode, rotations),
  );

  if (ONE_OF_EACH_CHIP.includes(panel)) {
    it('is diagnosed as healthy, and its failures are named', () => isDiagnosed(panel));
  }
});

describe('a partial refresh in black and white on three inks', () => {
  const panel = getPanel('waveshare-2in9b-v4');
  const plain = speckles(panel, 'partial');
  const withPixel = (ink) => ({ ...plain, inks: plain.inks.with(0, ink) });
  const changed = withPixel(1 - plain.inks[0]);

  it('has two inks', () => {
    expect(paletteFor(panel, 'partial').map((ink) => ink.name)).toEqual(['black', 'white']);
  });

  it.each([
    ['runs when asked for', plain, changed, 'partial', 'partial'],
    ['is not picked by auto', plain, changed, 'auto', 'full'],
    ['gives way to a full one over red', withPixel(2), plain, 'partial', 'full'],
    ['gives way to a full one for red', plain, withPixel(2), 'partial', 'full'],
  ])('%s', async (_, before, after, mode, used) => {
    const { bridge, glass } = simulate(panel);
    const display = new Display(bridge, panel);
    await display.show(before);
    expect(await display.show(after, { mode })).toMatchObject({ mode: used });
    expect(countDifferent(glass().inks, after.inks)).toBe(0);
  });
});

it('leaves the glass as it was when a refresh in two passes is stopped while it is sent', async () => {
  const panel = getPanel('adafruit-426-grayscale4-gdeq');
  const { bridge, panel: chip } = simulate(panel);
  const stop = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.9 && stop.abort();
  const options = { mode: 'grey4', signal: stop.signal, onProgress };
  const showing = new Display(bridge, panel).show(speckles(panel, 'grey4'), options);
  await expect(showing).rejects.toMatchObject({ code: 'aborted', glass: 'unchanged' });
  expect(chip.refreshes).toBe(0);
});
