// What glass.test.ts runs once for each panel and mode, and glass.long.ts at every rotation.
import { expect } from 'vitest';
import { Display, paletteFor, prepare } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent, speckles } from '../common.js';

export const ROTATIONS = [0, 90, 180, 270];

/** Turns a picture by a quarter, anticlockwise, without the library's help. */
function turnedBack({ width, height, inks }) {
  const turned = new Uint8Array(inks.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) turned[(width - 1 - x) * height + y] = inks[y * width + x];
  }
  return { width: height, height: width, inks: turned };
}

export async function drawsEveryPixel(panel, mode, rotations) {
  const { bridge, glass, violations, panel: chip } = simulate(panel);
  const display = new Display(bridge, panel);
  if (mode === 'partial') await display.show(speckles(panel, mode, 9), { mode: 'full' });

  for (const rotate of rotations) {
    const wanted = speckles(panel, mode, rotate);
    let source = wanted;
    for (let turned = 0; turned < rotate; turned += 90) source = turnedBack(source);
    const options = { mode, rotate };
    const image = rotate
      ? await prepare({ ...source, palette: paletteFor(panel, mode) }, panel, options)
      : wanted;
    const result = await display.show(image, { mode, force: true });

    expect(result.mode).toBe(mode);
    expect(countDifferent(glass().inks, wanted.inks), `wrong pixels at ${rotate}°`).toBe(0);
    expect(chip).toMatchObject({ highVoltage: false, asleep: true });
  }
  await display.close();
  expect(violations).toEqual([]);
}

export async function isDiagnosed(panel) {
  const { bridge, setFaults, violations } = simulate(panel);
  const display = new Display(bridge, panel);
  expect(await display.diagnose()).toMatchObject({ healthy: true });
  expect(violations).toEqual([]);

  setFaults({ noPanel: true });
  expect(await display.diagnose()).toMatchObject({ healthy: false });
  await expect(display.clear()).rejects.toMatchObject({ code: 'no-panel' });

  setFaults({ refreshHangs: true });
  await expect(display.clear()).rejects.toMatchObject({ code: 'busy-timeout', glass: 'uncertain' });
  await display.close();
}
