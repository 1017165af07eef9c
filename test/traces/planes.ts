// Packs and reads pixel payloads as the traces describe them, without the library's encoder.
import { tracePicture } from './pictures.js';

const same = (line) => line;
const folded = (row, height) => (row % 2 ? height - (row + 1) / 2 : row / 2);

/** Which pixel of the picture a payload holds at each column and row. */
function mapping(layout = '') {
  if (layout === 'column x holds picture column width-x') return [(x, width) => width - x, same];
  if (layout === 'mirrored') return [(x, width) => width - 1 - x, same];
  const first = Number(/^columns (\d+)/.exec(layout)?.[1] ?? 0);
  return [(x) => first + x, layout.includes('rows alternate') ? folded : same];
}

/** The ink at each position of a payload, or -1 for padding. */
function inksSent({ width, height, inks }, { picture, bitsPerPixel, rowBytes, layout }) {
  const image = tracePicture(picture, width, height, inks.length).inks;
  const [column, row] = mapping(layout);
  const xs = Array.from({ length: (rowBytes * 8) / bitsPerPixel }, (_, x) => column(x, width));
  const sent = new Int8Array(xs.length * height);
  for (let y = 0, at = 0; y < height; y++) {
    const start = row(y, height) * width;
    for (const x of xs) sent[at++] = x >= 0 && x < width ? image[start + x] : -1;
  }
  return sent;
}

const shiftOf = (pixel, bits) => 8 - bits - ((pixel * bits) & 7);

/** The bytes that a trace records only by their hash. */
export function rebuildPlane(trace, plane): Uint8Array {
  const bytes = new Uint8Array(plane.length);
  if (plane.fill !== undefined) return bytes.fill(parseInt(plane.fill, 16));
  const { bitsPerPixel: bits, codes } = plane;
  const pad = plane.padCodes?.[0] ?? codes[1];
  const sent = inksSent(trace, plane);
  for (let pixel = 0; pixel < sent.length; pixel++) {
    bytes[(pixel * bits) >> 3] |=
      (sent[pixel] < 0 ? pad : codes[sent[pixel]]) << shiftOf(pixel, bits);
  }
  return bytes;
}

/** The code of each ink, if the bytes hold that picture in that layout. Padding is not looked at. */
function codesOf(trace, plane, bytes) {
  const bits = plane.bitsPerPixel;
  if (bytes.length !== plane.rowBytes * trace.height) return undefined;
  const sent = inksSent(trace, plane);
  const codes = [];
  for (let pixel = 0; pixel < sent.length; pixel++) {
    const code = (bytes[(pixel * bits) >> 3] >> shiftOf(pixel, bits)) & ((1 << bits) - 1);
    if (sent[pixel] >= 0 && (codes[sent[pixel]] ??= code) !== code) return undefined;
  }
  return codes;
}

export function describePlane({ fill, length, picture, codes, layout }): string {
  if (fill !== undefined) return `${length}×${fill}`;
  return `${picture}[${codes}]${layout ? ` ${layout}` : ''}`;
}

/** Says what a payload holds, in the terms of `describePlane`. */
export function readPlane(trace, cmd: string, bytes: Uint8Array): string {
  if (bytes.every((byte) => byte === bytes[0])) {
    return describePlane({ fill: bytes[0].toString(16).padStart(2, '0'), length: bytes.length });
  }
  // A shifted checker is its own inverse, so the layouts of this very command are tried first.
  const own = trace.steps.filter((step) => step.cmd === cmd).map((step) => step.plane);
  const known = [...own, ...trace.planes].filter((plane) => plane?.picture);
  for (const shape of [...known, { ...known[0], layout: 'mirrored' }]) {
    for (const picture of ['stripes', 'checker']) {
      const codes = codesOf(trace, { ...shape, picture }, bytes);
      if (codes) return describePlane({ ...shape, picture, codes });
    }
  }
  return `${bytes.length} bytes of no known picture`;
}
