import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { TARGETS } from '../../demo/export/targets.js';
import { PALETTES } from '../picture/palettes.js';
import { tracePicture } from '../traces/index.js';

function offer(target, inks, { size = [13, 5], rotation = 0, stem = 'cat' } = {}) {
  const palette = PALETTES[inks];
  const image = tracePicture('stripes', ...size, palette.length);
  const parts = TARGETS[target]({ image, palette, rotation, stem }, { colors: 'real' });
  return { image, ...parts[0] };
}

/** The width, height and depth in a BMP's header. */
async function shapeOf(file) {
  const bytes = Buffer.from(await (await file.make()).arrayBuffer());
  return [bytes.readInt32LE(18), bytes.readInt32LE(22), bytes.readUInt16LE(28)];
}

/** What the sketch needs of GxEPD2, in C: a screen that holds the first letter of each ink. */
const DISPLAY = `#include <stdint.h>
  #include <stdio.h>
  #include <string.h>
  #define pgm_read_byte(at) (*(at))
  enum { GxEPD_BLACK = 'k', GxEPD_WHITE = 'w', GxEPD_RED = 'r', GxEPD_YELLOW = 'y',
    GxEPD_GREEN = 'g', GxEPD_BLUE = 'b', GxEPD_ORANGE = 'o' };
  char screen[5][13];
  int nothing() { return 0; }
  void clear() { memset(screen, 'w', sizeof screen); }
  void pixel(int x, int y, int colour) { screen[y][x] = colour; }
  void bitmap(int left, int top, const uint8_t *bits, int width, int height, int colour) {
    for (int y = 0; y < height; y++) for (int x = 0; x < width; x++)
      if (!(bits[y * ((width + 7) / 8) + x / 8] & 128 >> x % 8)) pixel(left + x, top + y, colour);
  }
  void turn(int quarters) {}
  struct {
    typeof(&turn) setRotation; typeof(&nothing) setFullWindow, nextPage; typeof(&clear) firstPage;
    typeof(&pixel) drawPixel; typeof(&bitmap) drawInvertedBitmap;
  } display = { turn, nothing, nothing, clear, pixel, bitmap };`;

describe('GxEPD2', () => {
  it.each(['BW', 'BWR', 'BWRY', 'Six', 'Seven'])('the code draws each ink of %s', (inks) => {
    const { image, files, code } = offer('GxEPD2', inks, { stem: '2-chats-été' });
    const folder = mkdtempSync(join(tmpdir(), 'epaper-target-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    expect(files.map(({ name }) => name)).toEqual(['picture_2_chats_ete.h']);
    writeFileSync(join(folder, files[0].name), files[0].make());
    const main = 'int main() { showPicture(); fwrite(screen, 1, sizeof screen, stdout); }';
    execFileSync('gcc', ['-xc', '-', '-I.'], {
      cwd: folder,
      input: `${DISPLAY}\n${code}\n${main}`,
    });
    const letters = PALETTES[inks].map(({ name }) => (name === 'black' ? 'k' : name[0]));
    expect(String(execFileSync(join(folder, 'a.out')))).toBe(
      Array.from(image.inks, (ink) => letters[ink]).join(''),
    );
  });

  it('has no greys', () => {
    const { files, text } = offer('GxEPD2', 'Grey4');
    expect([files, text]).toEqual([[], expect.stringContaining('no greys')]);
  });
});

// Each reader in Waveshare's GUI_BMPfile.c exits on any other depth.
it.each([
  ['BW', 'GUI_ReadBmp,', [1]],
  ['BWR', 'GUI_ReadBmp,', [1, 1]],
  ['Grey4', 'GUI_ReadBmp_4Gray', [4]],
  ['BWRY', 'GUI_ReadBmp_RGB_4Color', [24]],
  ['Six', 'GUI_ReadBmp_RGB_6Color', [24]],
  ['Seven', 'GUI_ReadBmp_RGB_7Color', [24]],
])('Waveshare reads %s with %s', async (inks, reader, depths) => {
  const { text, files } = offer('Waveshare', inks, { rotation: 90 });
  expect(text).toContain(reader);
  expect(await Promise.all(files.map(shapeOf))).toEqual(depths.map((depth) => [13, 5, depth]));
});

it('a PhotoPainter gets an upright file of its own size, or none', async () => {
  const { files } = offer('PhotoPainter', 'Six', { size: [800, 480], rotation: 90 });
  expect(await shapeOf(files[0])).toEqual([480, 800, 24]);
  expect(offer('PhotoPainter', 'BW', { size: [800, 480] }).files).toEqual([]);
  expect(offer('PhotoPainter', 'Seven').files).toEqual([]);
});

it.each([
  ['BW', ['cat.png BINARY']],
  ['BWR', ['cat_black.png BINARY', 'cat_red.png BINARY']],
  ['Grey4', ['cat.png GRAYSCALE']],
  ['Six', ['cat.png RGB565']],
])("ESPHome's YAML for %s names the files that are offered", (inks, expected) => {
  const { files, code } = offer('ESPHome', inks);
  const images = [...code.matchAll(/file: (\S+)\s+id: (\w+)\s+type: (\w+)/g)];
  expect(images.map(([, file, , type]) => `${file} ${type}`)).toEqual(expected);
  expect(images.map(([, file]) => file)).toEqual(files.map(({ name }) => name));
  for (const [, , id] of images) expect(code).toContain(`it.image(0, 0, id(${id})`);
});
