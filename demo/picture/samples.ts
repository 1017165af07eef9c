import { newCanvas, type Context2D } from './canvas.js';

const WIDTH = 1200;
const HEIGHT = 720;

function blend(gradient: CanvasGradient, ...colors: string[]): CanvasGradient {
  colors.forEach((color, index) => gradient.addColorStop(index / (colors.length - 1), color));
  return gradient;
}

const downwards = (context: Context2D, top: number, bottom: number, ...colors: string[]) =>
  blend(context.createLinearGradient(0, top, 0, bottom), ...colors);

function disc(
  context: Context2D,
  x: number,
  y: number,
  radius: number,
  fill: string | CanvasGradient,
) {
  context.fillStyle = fill;
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

function polygon(context: Context2D, fill: string | CanvasGradient, ...points: [number, number][]) {
  context.fillStyle = fill;
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.fill();
}

/** A skyline made of zigzags, each half as tall and about twice as dense as the last. */
function ridge(base: number, height: number, phase: number): [number, number][] {
  return Array.from({ length: WIDTH / 4 + 1 }, (_, step) => {
    let rise = 0;
    for (let octave = 0; octave < 5; octave++) {
      const angle = (step / 24) * 2.13 ** octave + phase * (octave + 1);
      rise += Math.asin(Math.sin(angle)) / 2.3 ** octave;
    }
    return [step * 4, base - rise * height];
  });
}

function pine(context: Context2D, x: number, foot: number, height: number) {
  context.fillStyle = '#000';
  context.fillRect(x - 3, foot - height / 2, 6, height);
  for (let tier = 0; tier < 7; tier++) {
    const top = foot - height + tier * height * 0.11;
    const [reach, hem] = [height * (0.05 + tier * 0.024), top + height * 0.22];
    polygon(context, '#000', [x, top], [x + reach, hem], [x - reach, hem]);
  }
}

function drawLake(context: Context2D) {
  const shore = 480;
  context.fillStyle = downwards(context, 0, 400, '#b3321c', '#f08a24', '#ffd84d', '#fff6d0');
  context.fillRect(0, 0, WIDTH, shore);
  const glow = context.createRadialGradient(760, 235, 80, 760, 235, 300);
  disc(context, 760, 235, 300, blend(glow, '#ffe680cc', '#ffe68000'));
  disc(context, 760, 235, 92, '#fff');
  const ranges = [
    { base: 325, height: 46, phase: 0.4, peak: '#a8381c', haze: '#ffd9a0' },
    { base: 400, height: 30, phase: 2.9, peak: '#4a1410', haze: '#d2703a' },
    { base: 458, height: 11, phase: 5.2, peak: '#000', haze: '#1c0c0c' },
  ];
  for (const { base, height, phase, peak, haze } of ranges) {
    const fill = downwards(context, base - height, base + 2.4 * height, peak, haze);
    polygon(context, fill, ...ridge(base, height, phase), [WIDTH, shore], [0, shore]);
  }

  context.fillStyle = downwards(context, shore, HEIGHT, '#fff0b8', '#f0a030', '#8c2818');
  context.fillRect(0, shore, WIDTH, HEIGHT - shore);
  context.fillStyle = '#fff6dcdd';
  for (let ripple = 0; ripple < 10; ripple++) {
    const reach = 95 - ripple * 6 + 24 * Math.sin(ripple * 2.4);
    context.fillRect(
      760 - reach + 16 * Math.cos(ripple * 4),
      shore + 14 + ripple * 19,
      2 * reach,
      7,
    );
  }
  polygon(context, '#000', [905, 585], [1035, 585], [1012, 608], [925, 608]);
  polygon(context, '#000', [972, 440], [972, 577], [910, 577]);
  polygon(context, '#fff', [979, 425], [1040, 577], [979, 577]);
  polygon(context, '#000', [0, 590], [180, 612], [360, 668], [470, HEIGHT], [0, HEIGHT]);
  pine(context, 70, 620, 400);
  pine(context, 190, 635, 300);
  pine(context, 290, 665, 200);
}

function drawMarbles(context: Context2D) {
  context.fillStyle = downwards(context, 0, 420, '#30343c', '#b8b8b8');
  context.fillRect(0, 0, WIDTH, 420);
  context.fillStyle = downwards(context, 420, HEIGHT, '#d8d8d8', '#fff', '#fff');
  context.fillRect(0, 420, WIDTH, HEIGHT - 420);
  const marbles = [
    { x: 240, floor: 520, radius: 135, color: '#2a62d8' },
    { x: 965, floor: 510, radius: 120, color: '#2f9e4c' },
    { x: 545, floor: 580, radius: 210, color: '#e02818' },
    { x: 815, floor: 640, radius: 110, color: '#ffd21f' },
    { x: 300, floor: 640, radius: 62, color: '#e4e4e4' },
  ];
  for (const { x, floor, radius, color } of marbles) {
    context.setTransform(1, 0, 0, 0.2, x + radius * 0.3, floor - radius * 0.04);
    const shadow = context.createRadialGradient(0, 0, 0, 0, 0, radius * 1.3);
    disc(context, 0, 0, radius * 1.3, blend(shadow, '#000', '#000a', '#0000'));
    context.setTransform(1, 0, 0, 1, x, floor - radius);
    const lamp = -0.4 * radius;
    const light = context.createRadialGradient(lamp, lamp, radius * 0.08, 0, 0, radius * 1.25);
    light.addColorStop(0, '#fff');
    light.addColorStop(0.3, color);
    light.addColorStop(0.5, color);
    light.addColorStop(1, '#000');
    disc(context, 0, 0, radius, light);
  }
}

/** Flat ink colours only, which should come out without a single stray dot. */
function drawTiles(context: Context2D) {
  const side = 240;
  const [black, white, red, yellow] = ['#000', '#fff', '#f00', '#ff0'];
  const pairs = [
    [white, red],
    [black, yellow],
    [white, black],
    [red, white],
    [yellow, black],
    [black, white],
    [yellow, red],
  ] as const;
  const shapes = [
    (color: string) => disc(context, side / 2, side / 2, side * 0.38, color),
    (color: string) => disc(context, 0, side, side, color),
    (color: string) => polygon(context, color, [0, 0], [side, side], [side, 0]),
    (color: string) => {
      context.fillStyle = color;
      for (let bar = 0; bar < 4; bar++) context.fillRect(0, bar * 60 + 15, side, 30);
    },
  ];
  for (let tile = 0; tile < 15; tile++) {
    const [background, figure] = pairs[tile % pairs.length] ?? pairs[0];
    context.save();
    context.translate((tile % 5) * side, Math.floor(tile / 5) * side);
    context.beginPath();
    context.rect(0, 0, side, side);
    context.clip();
    context.fillStyle = background;
    context.fill();
    shapes[(tile * 3 + 1) % shapes.length]?.(figure);
    context.restore();
  }
}

export interface Sample {
  readonly id: string;
  readonly name: string;
  readonly picture: HTMLCanvasElement;
}

function sample(id: string, name: string, draw: (context: Context2D) => void): Sample {
  const context = newCanvas(WIDTH, HEIGHT);
  draw(context);
  return { id, name, picture: context.canvas };
}

export const samples = [
  sample('lake', 'Lake at dusk', drawLake),
  sample('marbles', 'Marbles', drawMarbles),
  sample('tiles', 'Tiles', drawTiles),
] as const;
