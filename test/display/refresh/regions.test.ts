import { describe, expect, it } from 'vitest';
import { failure } from '../../common.js';
import { onSimulator } from '../setup.js';

const id = 'gdem0266t90';

/** White, with black where `isBlack` says. */
function pixels(width, height, isBlack = () => false) {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let at = 0; at < width * height; at++) {
    if (isBlack(at % width, Math.floor(at / width))) data.fill(0, 4 * at, 4 * at + 3);
  }
  return { data, width, height };
}

const region = { x: 21, y: 30, width: 13, height: 7 };
/** An F, which no turn or mirror leaves as it is. */
const inLetter = (x, y) =>
  x >= 0 && y >= 0 && x < 13 && y < 7 && (x < 2 || y < 1 || (y === 3 && x < 6));
const LETTERS = {
  pixels: pixels(13, 7, inLetter),
  inks: {
    width: 13,
    height: 7,
    inks: Uint8Array.from({ length: 91 }, (_, at) =>
      Number(!inLetter(at % 13, Math.floor(at / 13))),
    ),
  },
};

/** The glass after a whole picture that has the letter in that place. */
async function expectedGlass(width, height, options) {
  const { display, sim } = onSimulator(id);
  await display.show(
    pixels(width, height, (x, y) => inLetter(x - 21, y - 30)),
    options,
  );
  expect(sim.glass().inks.filter((ink) => ink === 0)).toHaveLength(29);
  return sim.glass().inks.join('');
}

describe.each(Object.keys(LETTERS))('an upright region of %s', (kind) => {
  it.each([0, 90, 180, 270])('lands where a whole picture has it, turned by %d', async (rotate) => {
    const { display, sim } = onSimulator(id);
    await display.show(LETTERS[kind], { region, coordinates: 'upright', rotate });
    const size = rotate % 180 ? [296, 152] : [152, 296];
    expect(sim.glass().inks.join('') === (await expectedGlass(...size, { rotate }))).toBe(true);
  });

  it('follows the turn of the last whole picture, even one that still waits', async () => {
    const { display, sim } = onSimulator(id);
    void display.show(pixels(296, 152));
    const { mode } = await display.show(LETTERS[kind], { region, coordinates: 'upright' });
    expect(mode).toBe('partial');
    expect(sim.glass().inks.join('') === (await expectedGlass(296, 152, {}))).toBe(true);
  });
});

it.each([
  [{ coordinates: 'upright' }, 'which way is up'],
  [{ coordinates: 'upright', rotate: 45 }, '0, 90, 180 or 270'],
  [{ coordinates: 'up' }, '"native" or "upright"'],
  [{ coordinates: 'upright', rotate: 90, region: { ...region, y: 150 } }, '296×152 glass'],
])('refuses %j', async (options, hint) => {
  const { display, programs } = onSimulator(id);
  const error = await failure(display.show(LETTERS.pixels, { region, ...options }));
  expect(error).toMatchObject({ code: 'bad-argument', message: expect.stringContaining(hint) });
  expect(programs).toEqual([]);
});
