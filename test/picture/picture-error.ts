// The perceived error of a dithered picture. It shares no code with src/picture.
//
// The source is laid on white, and its black and white are mapped to the panel's in linear light
// (through luminance, when no ink has a colour). That and the inks are blurred as the eye would,
// and compared in OKLab. 0 is equal and 100 is black against white.

const SIGMA = 1.5;
const RADIUS = Math.ceil(3 * SIGMA);

export function linear(byte) {
  const value = byte / 255;
  return value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92;
}

function oklab([red, green, blue]) {
  const long = Math.cbrt(0.4122214708 * red + 0.5363325363 * green + 0.0514459929 * blue);
  const medium = Math.cbrt(0.2119034982 * red + 0.6806995451 * green + 0.1073969566 * blue);
  const short = Math.cbrt(0.0883024619 * red + 0.2817188376 * green + 0.6299787005 * blue);
  return [
    0.2104542553 * long + 0.793617785 * medium - 0.0040720468 * short,
    1.9779984951 * long - 2.428592205 * medium + 0.4505937099 * short,
    0.0259040371 * long + 0.7827717662 * medium - 0.808675766 * short,
  ];
}

function reflect(at, length) {
  while (at < 0 || at >= length) at = at < 0 ? -1 - at : 2 * length - 1 - at;
  return at;
}

/** Gaussian blur of an RGB array along one axis, whose pixels lie `step` pixels apart. */
function blurAxis(light, length, step) {
  const offsets = Array.from({ length: 2 * RADIUS + 1 }, (_, tap) => tap - RADIUS);
  const bell = offsets.map((offset) => Math.exp(-(offset ** 2) / (2 * SIGMA ** 2)));
  const area = bell.reduce((sum, value) => sum + value);
  const blurred = new Float32Array(light.length);
  for (let pixel = 0; 3 * pixel < light.length; pixel++) {
    const place = Math.floor(pixel / step) % length;
    for (let tap = 0; tap < bell.length; tap++) {
      const from = pixel + step * (reflect(place + offsets[tap], length) - place);
      const weight = bell[tap] / area;
      for (let c = 0; c < 3; c++) blurred[3 * pixel + c] += weight * light[3 * from + c];
    }
  }
  return blurred;
}

export function meanError({ data, width, height }, inks, palette) {
  const lights = palette.map((ink) => ink.color.map(linear));
  const [black, white] = ['black', 'white'].map(
    (name) => lights[palette.findIndex((ink) => ink.name === name)],
  );
  const colourless = lights.map(oklab).every(([, a, b]) => Math.hypot(a, b) < 0.04);
  const lightOf = Array.from({ length: 256 }, (_, byte) => linear(byte));

  const wanted = new Float32Array(3 * inks.length);
  const shown = new Float32Array(3 * inks.length);
  inks.forEach((ink, pixel) => {
    const clear = 1 - data[4 * pixel + 3] / 255;
    const rgb = [0, 1, 2].map((c) => {
      const byte = data[4 * pixel + c];
      return lightOf[Math.round(byte + (255 - byte) * clear)];
    });
    if (colourless) rgb.fill(0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2]);
    for (let c = 0; c < 3; c++) {
      wanted[3 * pixel + c] = black[c] + rgb[c] * (white[c] - black[c]);
      shown[3 * pixel + c] = lights[ink][c];
    }
  });

  const seen = [wanted, shown].map((light) => blurAxis(blurAxis(light, width, 1), height, width));
  let total = 0;
  for (let at = 0; at < wanted.length; at += 3) {
    const [p, q] = seen.map((light) => oklab([light[at], light[at + 1], light[at + 2]]));
    total += Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
  }
  return (100 * total) / inks.length;
}
