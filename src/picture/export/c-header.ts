/* eslint-disable @typescript-eslint/no-non-null-assertion -- there is a plane, and a code for each ink */
import { hexByte } from '../../core/bytes.js';
import type { InkImage, Palette } from '../../core/image.js';
import { checkInkImage } from '../check.js';
import { exportPlanes } from './planes.js';

/** AVR and ESP8266 copy a constant into RAM unless it is `PROGMEM`, which plain C does not know. */
const INCLUDES = `#include <stdint.h>
#if defined(__AVR__)
#include <avr/pgmspace.h>
#elif defined(ESP8266) || defined(ESP32)
#include <pgmspace.h>
#endif
#ifndef PROGMEM
#define PROGMEM
#endif`;

/** Leaves nothing that could end a comment or a declaration. */
const identifier = (text: string) => text.replace(/[^a-z\d]+/gi, '_').replace(/^_|_$/g, '');

/**
 * A C header with one array for each of `exportPlanes`, and macros for the size and stride. On an
 * Arduino the arrays stay in flash. `name` starts the name of each array and macro.
 */
export function exportCArray(image: InkImage, palette?: Palette, name = 'picture'): string {
  const inks = checkInkImage(image, palette);
  const planes = exportPlanes(image, inks);
  const prefix = identifier(name).replace(/^(?=\d)/, 'picture_') || 'picture';
  const macro = prefix.toUpperCase();
  const { bitsPerPixel, stride } = planes[0]!;
  const lines = [
    '/* Rows run from the top. The leftmost pixel is in the high bits of a byte.',
    `   Each row takes ${stride} bytes (the stride) and is padded with white. */`,
    `#ifndef ${macro}_IMAGE_H`,
    `#define ${macro}_IMAGE_H`,
    '',
    INCLUDES,
    '',
    `#define ${macro}_WIDTH ${image.width}`,
    `#define ${macro}_HEIGHT ${image.height}`,
    `#define ${macro}_BITS_PER_PIXEL ${bitsPerPixel}`,
    `#define ${macro}_STRIDE ${stride}`,
  ];
  for (const [index, { name: planeName, codes, data }] of planes.entries()) {
    const legend = inks.map((ink, at) => `${identifier(ink.name)} = ${codes[at]!}`).join(', ');
    const array = `${prefix}_${identifier(planeName) || index}`;
    lines.push('', `/* ${legend} */`, `const uint8_t ${array}[${data.length}] PROGMEM = {`);
    for (let at = 0; at < data.length; at += 16) {
      const bytes = Array.from(data.subarray(at, at + 16), hexByte);
      lines.push(`  0x${bytes.join(', 0x')},`);
    }
    lines.push('};');
  }
  return `${lines.join('\n')}\n\n#endif\n`;
}
