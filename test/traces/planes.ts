// Packs and reads pixel payloads as the traces describe them, without the library's encoder.
import { tracePicture } from './pictures.js';

const count = (length, line) => Array.from({ length }, (_, at) => line(at));

/** The picture's column at each position in a row of a payload. Those outside it are padding. */
function columnsOf({ width }, { bitsPerPixel, rowBytes, layout = '' }) {
  const first = Number(/^columns (\d+)/.exec(layout)?.[1] ?? 0);
  const column = {
    'column x holds picture column width-x': (x) => width - x,
    mirrored: (x) => width - 1 - x,
    '8 padding pixels first': (x) => x - 8,
  };
  return count((rowBytes * 8) / bitsPerPixel, column[layout] ?? ((x) => first + x));
}

/** The picture's row for each row of a payload. */
function rowsOf({ height }, { layout = '' }) {
  const folded = (row) => (row % 2 ? height - (row + 1) / 2 : row / 2);
  if (layout.includes('rows alternate')) return count(height, folded);
  if (layout === 'rows from last to first') return count(height, (row) => height - 1 - row);
  const fromLast = /(\d+) rows: last, 0/.exec(layout);
  if (fromLast) return count(Number(fromLast[1]), (row) => height - 1 - folded(row));
  return count(height, (row) => row);
}

const inksOf = ({ width, height, inks }, picture) =>
  tracePicture(picture, width, height, inks.length).inks;
const shiftOf = (pixel, bits) => 8 - bits - ((pixel * bits) & 7);

/** The bytes that a trace records only by their hash. */
export function rebuildPlane(trace, plane): Uint8Array {
  const bytes = new Uint8Array(plane.length);
  const prefix = Buffer.from(plane.prefix ?? '', 'hex');
  if (plane.fill !== undefined) bytes.fill(parseInt(plane.fill, 16));
  else pack(trace, plane, bytes.subarray(prefix.length));
  bytes.set(prefix);
  return bytes.fill(0x55, plane.length - (plane.suffixBytes ?? 0));
}

function pack(trace, plane, bytes) {
  const { bitsPerPixel: bits, codes, padCodes = [codes[1]] } = plane;
  const { width } = trace;
  const inks = inksOf(trace, plane.picture);
  const columns = columnsOf(trace, plane);
  let pixel = 0;
  for (const y of rowsOf(trace, plane)) {
    for (let at = 0, padded = 0; at < columns.length; at++, pixel++) {
      const x = columns[at];
      const code =
        x >= 0 && x < width ? codes[inks[y * width + x]] : (padCodes[padded++] ?? padCodes[0]);
      bytes[(pixel * bits) >> 3] |= code << shiftOf(pixel, bits);
    }
  }
}

/** The code of each ink, if the bytes hold that picture in that layout. Padding is not looked at. */
function codesOf(trace, plane, bytes) {
  const { width } = trace;
  const bits = plane.bitsPerPixel;
  const [columns, rows] = [columnsOf(trace, plane), rowsOf(trace, plane)];
  if (bytes.length !== plane.rowBytes * rows.length) return undefined;
  const inks = inksOf(trace, plane.picture);
  const codes = [];
  let pixel = 0;
  for (const y of rows) {
    for (let at = 0; at < columns.length; at++, pixel++) {
      const x = columns[at];
      if (x < 0 || x >= width) continue;
      const code = (bytes[(pixel * bits) >> 3] >> shiftOf(pixel, bits)) & ((1 << bits) - 1);
      if ((codes[inks[y * width + x]] ??= code) !== code) return undefined;
    }
  }
  return codes;
}

export function describePlane({ fill, length, picture, codes, layout, suffixBytes }): string {
  if (fill !== undefined) return `${length}×${fill}`;
  const suffix = suffixBytes && `and ${suffixBytes} bytes more`;
  return [`${picture}[${codes}]`, layout, suffix].filter(Boolean).join(' ');
}

/** The layouts that we may send in place of a driver's. */
function variantsOf(trace, { bitsPerPixel, rowBytes, layout = '' }) {
  const unpadded = { bitsPerPixel, rowBytes: Math.ceil((trace.width * bitsPerPixel) / 8) };
  const eachRowOnce = layout.replace(/\d+ rows(: last, 0, last-1).*/, `${trace.height} rows$1`);
  return [
    ...[undefined, 'mirrored', 'rows from last to first'].map((layout) => ({
      ...unpadded,
      layout,
    })),
    { bitsPerPixel, rowBytes, layout: eachRowOnce },
  ];
}

/** Says what a payload holds, in the terms of `describePlane`. */
export function readPlane(trace, cmd: string, bytes: Uint8Array): string {
  if (bytes.every((byte) => byte === bytes[0])) {
    return describePlane({ fill: bytes[0].toString(16).padStart(2, '0'), length: bytes.length });
  }
  // A shifted checker is its own inverse, so the layouts of this very command are tried first.
  const own = trace.steps.filter((step) => step.cmd === cmd).map((step) => step.plane);
  const known = [...own, ...trace.planes].filter((plane) => plane?.picture);
  for (const shape of [...known, ...known.flatMap((plane) => variantsOf(trace, plane))]) {
    for (const picture of ['stripes', 'checker']) {
      const codes = codesOf(trace, { ...shape, picture }, bytes);
      if (codes) return describePlane({ ...shape, picture, codes, suffixBytes: 0 });
    }
  }
  return `${bytes.length} bytes of no known picture`;
}
