import { describe, expect, it } from 'vitest';
import { Display, paletteFor, panels, prepare } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent, speckles } from '../common.js';

/** Turns a picture by a quarter, anticlockwise, without the library's help. */
function turnedBack({ width, height, inks }) {
  const turned = new Uint8Array(inks.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) turned[(width - 1 - x) * height + y] = inks[y * width + x];
  }
  return { width: height, height: width, inks: turned };
}

describe.each(panels.map((panel) => [panel.id, panel]))('%s', (_, panel) => {
  it.each(panel.modes)('draws every pixel at four rotations in %s mode', async (mode) => {
    const { bridge, glass, violations, panel: chip } = simulate(panel);
    const display = new Display(bridge, panel);
    if (mode === 'partial') await display.clear();

    for (const [turns, rotate] of [0, 90, 180, 270].entries()) {
      const wanted = speckles(panel, mode, turns);
      let source = wanted;
      for (let turn = 0; turn < turns; turn++) source = turnedBack(source);
      const image = await prepare({ ...source, palette: paletteFor(panel, mode) }, panel, {
        mode,
        rotate,
      });
      const result = await display.show(image, { mode, force: true });

      expect(result.mode).toBe(mode);
      expect(countDifferent(glass().inks, wanted.inks), `wrong pixels at ${rotate}°`).toBe(0);
      expect(chip).toMatchObject({ highVoltage: false, asleep: true });
    }
    await display.close();
    expect(violations).toEqual([]);
  });

  it('is diagnosed as healthy, and its failures are named', async () => {
    const { bridge, setFaults, violations } = simulate(panel);
    const display = new Display(bridge, panel);
    expect(await display.diagnose()).toMatchObject({ healthy: true });
    expect(violations).toEqual([]);

    setFaults({ noPanel: true });
    expect(await display.diagnose()).toMatchObject({ healthy: false });
    await expect(display.clear()).rejects.toMatchObject({ code: 'no-panel' });

    setFaults({ refreshHangs: true });
    await expect(display.clear()).rejects.toMatchObject({
      code: 'busy-timeout',
      glass: 'uncertain',
    });
    await display.close();
  });
});
