import { arraysOf, hasGreys, header, identifier, layersOf, planesOf } from './files.js';
import type { Instructions, Subject } from './files.js';

/** Draws through the library's page buffer, which every one of its panel classes has. */
export function gxepd2(subject: Subject): Instructions[] {
  if (hasGreys(subject)) {
    return [{ text: 'GxEPD2 draws no greys. Choose another refresh mode in step 2.', files: [] }];
  }
  const file = header(subject);
  const macro = identifier(subject.stem).toUpperCase();
  const colour = (ink: string) => `GxEPD_${identifier(ink).toUpperCase()}`;
  const arrays = arraysOf(subject);
  const { bitsPerPixel = 1, codes = [] } = planesOf(subject)[0] ?? {};
  const inks = layersOf(subject) ?? ['black'];
  const bitmaps = arrays.map(
    (array, index) =>
      `display.drawInvertedBitmap(0, 0, ${array}, ${macro}_WIDTH, ${macro}_HEIGHT, ${colour(inks[index] ?? '')});`,
  );
  const byCode = Array.from({ length: Math.max(...codes) + 1 }, (_, code) =>
    colour(subject.palette[codes.indexOf(code)]?.name ?? 'white'),
  );
  const perByte = 8 / bitsPerPixel;
  const pixels = [
    `const uint16_t colors[] = {${byCode.join(', ')}};`,
    `for (int32_t y = 0; y < ${macro}_HEIGHT; y++) {`,
    `  for (int32_t x = 0; x < ${macro}_WIDTH; x++) {`,
    `    uint8_t bits = pgm_read_byte(&${arrays.join()}[y * ${macro}_STRIDE + x / ${perByte}]);`,
    `    display.drawPixel(x, y, colors[(bits >> (${8 - bitsPerPixel} - x % ${perByte} * ${bitsPerPixel})) & ${2 ** bitsPerPixel - 1}]);`,
    '  }',
    '}',
  ];
  const code = [
    `#include "${file.name}"`,
    '',
    'void showPicture() {',
    '  display.setRotation(0);',
    '  display.setFullWindow();',
    '  display.firstPage();',
    '  do {',
    ...(bitsPerPixel === 1 ? bitmaps : pixels).map((line) => `    ${line}`),
    '  } while (display.nextPage());',
    '}',
  ].join('\n');
  const text =
    'Put the header beside your sketch. Paste this below the line that declares display, and call showPicture() after display.init().';
  return [{ text, files: [file], code }];
}
