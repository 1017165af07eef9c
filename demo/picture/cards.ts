import { EpaperError, type Palette, type Rect, type Rotation } from 'epaper-panel';
import { encode } from 'uqr';
import type { Settings } from '../settings.js';
import { newCanvas, type Context2D } from './canvas.js';
import { drawText } from './text.js';

interface Size {
  readonly width: number;
  readonly height: number;
}

const QUIET_MODULES = 4;
/** A panel's pixel is about 0.2 mm wide, too fine for a phone to read as a module. */
const SMALLEST_MODULE = 2;

/** The panel's size as the reader sees it. */
export function uprightSize({ width, height }: Size, rotation: Rotation): Size {
  return rotation % 180 ? { width: height, height: width } : { width, height };
}

function fill(context: Context2D, color: string, { x, y, width, height }: Rect) {
  context.fillStyle = color;
  context.fillRect(x, y, width, height);
}

function blankCard({ width, height }: Size): [Context2D, Rect] {
  const [context, whole] = [newCanvas(width, height), { x: 0, y: 0, width, height }];
  fill(context, '#fff', whole);
  return [context, whole];
}

function inset({ x, y, width, height }: Rect, across: number, down = across): Rect {
  return { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
}

function cutTop(box: Rect, share: number): [top: Rect, rest: Rect] {
  const height = Math.round(box.height * share);
  return [
    { ...box, height },
    { ...box, y: box.y + height, height: box.height - height },
  ];
}

/** Splits along the longer side: room for words, then a square where the box allows one. */
function makeRoomForCode(box: Rect): [words: Rect, code: Rect] {
  if (box.width < box.height * 1.3) {
    return cutTop(box, Math.max(0.22, 1 - box.width / box.height));
  }
  const side = Math.min(box.height, Math.round(box.width * 0.6));
  const width = box.width - side;
  return [
    { ...box, width },
    { ...box, x: box.x + width, width: side },
  ];
}

/** Every module is the same whole number of pixels. */
function drawCode(context: Context2D, text: string, box: Rect) {
  const { data, size } = encode(text, { ecc: 'L', boostEcc: true, border: QUIET_MODULES });
  const module = Math.floor(Math.min(box.width, box.height) / size);
  if (module < SMALLEST_MODULE) {
    throw new EpaperError(
      'bad-argument',
      'This QR code would be too fine to scan on this panel. Shorten its text, or give it more room.',
    );
  }
  const left = box.x + Math.floor((box.width - size * module) / 2);
  const top = box.y + Math.floor((box.height - size * module) / 2);
  context.fillStyle = '#000';
  data.forEach((row, y) =>
    row.forEach((dark, x) => {
      if (dark) context.fillRect(left + x * module, top + y * module, module, module);
    }),
  );
}

export function drawQrCard(size: Size, { qrText, qrLabel }: Settings): HTMLCanvasElement {
  if (!qrText) throw new EpaperError('bad-argument', 'Type a link or text for the QR code.');
  const [context, whole] = blankCard(size);
  if (qrLabel.trim()) {
    const [words, code] = makeRoomForCode(whole);
    const box = inset(words, words.width * 0.1, words.height * 0.1);
    drawText(context, qrLabel, box, { color: '#000', bold: true, maxSize: size.height / 4 });
    drawCode(context, qrText, code);
  } else drawCode(context, qrText, whole);
  return context.canvas;
}

export function drawBadge(size: Size, settings: Settings, palette: Palette): HTMLCanvasElement {
  const { badgeHeading, badgeName, badgeDetail, badgeLink } = settings;
  const [context, whole] = blankCard(size);
  const short = Math.min(size.width, size.height);
  const margin = short * 0.06;

  const [band, body] = cutTop(whole, badgeHeading.trim() ? (0.24 * short) / size.height : 0);
  fill(context, palette.some(({ name }) => name === 'red') ? '#f00' : '#000', band);
  drawText(context, badgeHeading, inset(band, margin, band.height * 0.16), {
    color: '#fff',
    bold: true,
  });

  const [words, code] = badgeLink ? makeRoomForCode(body) : [body];
  if (code) drawCode(context, badgeLink, code);
  const [name, detail] = cutTop(inset(words, margin), badgeDetail.trim() ? 0.72 : 1);
  drawText(context, badgeName, name, { color: '#000', bold: true, maxSize: short * 0.4 });
  drawText(context, badgeDetail, detail, { color: '#000', maxSize: Math.max(12, short * 0.11) });
  return context.canvas;
}

/** The time and the date in the user's language. */
export function clockText({ clockHours }: Settings, now = new Date()) {
  const hourCycle = ({ auto: undefined, 12: 'h12', 24: 'h23' } as const)[clockHours];
  return {
    time: now.toLocaleTimeString([], { hour: 'numeric', minute: '2-digit', hourCycle }),
    date: now.toLocaleDateString([], { weekday: 'long', day: 'numeric', month: 'long' }),
  };
}

export function drawClock(size: Size, { time, date }: ReturnType<typeof clockText>) {
  const [context, whole] = blankCard(size);
  // A size that suits the widest time keeps the digits still from one minute to the next.
  const maxSize = size.width / (time.replace(/\d+/, '00').length * 0.72);
  const height = Math.min(size.height * 0.88, maxSize * 2);
  const [top, bottom] = cutTop(inset(whole, size.width * 0.04, (size.height - height) / 2), 0.7);
  drawText(context, time.replace(/\s/g, '\u00a0'), top, { color: '#000', bold: true, maxSize });
  drawText(context, date, bottom, {
    color: '#000',
    bold: true,
    maxSize: Math.max(12, maxSize / 3),
  });
  return context.canvas;
}

/** A card that is blank but for the caption in a band along its foot. */
export function drawCaption(size: Size, caption: string) {
  const [context, whole] = blankCard(size);
  const depth = Math.max(18, Math.min(size.width, size.height) * 0.15);
  const [, band] = cutTop(whole, 1 - depth / size.height);
  drawText(context, caption, inset(band, depth / 4, depth / 8), { color: '#000', bold: true });
  return { card: context.canvas, depth: band.height };
}
