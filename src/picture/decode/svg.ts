import { EpaperError } from '../../core/errors.js';
import type { Pixels } from '../../core/image.js';
import { decodeText, limitBytes, MAX_SVG_BYTES, needsBrowser, readBytes } from './file.js';
import type { LayoutOptions } from '../options.js';
import { place, roomOn, type Placement, type Size } from '../resize/placement.js';
import { createContext } from '../canvas.js';
import { checkLinks } from './svg-links.js';

/** An SVG, loaded as an image: its scripts never run and it fetches nothing. */
export class Svg {
  /** @param size - Missing when the drawing takes whatever size it is given. */
  constructor(
    private readonly image: HTMLImageElement,
    private readonly size?: Size,
  ) {}

  /** The part of the drawing that the panel shows, upright and at the panel's resolution. */
  draw(panel: Size, options: LayoutOptions): { pixels: Pixels; placement: Placement } {
    const { rotate = 'auto' } = options;
    const size = this.size ?? roomOn(panel, rotate === 'auto' ? 0 : rotate, options);
    const placement = place(size, panel, options);
    const { frame, box } = placement;
    const context = createContext(frame.width, frame.height);
    context.drawImage(this.image, box.x, box.y, box.width, box.height);
    try {
      return { pixels: context.getImageData(0, 0, frame.width, frame.height), placement };
    } catch (cause) {
      const message =
        'The browser will not let pages read this SVG, which embeds HTML. Save it as PNG.';
      throw new EpaperError('bad-picture', message, { cause });
    }
  }
}

const PIXELS_PER_UNIT: Readonly<Record<string, number>> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  em: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 9.6 / 2.54,
};
const MAX_TAG_LENGTH = 100_000;
/** The side of the viewport in which an SVG with no size is measured, and the pixels used for it. */
const PROBE_SIDE = 4096;
const PROBE_PIXELS = 512;

/** Where the first element starts, past any comments and the strings of a DOCTYPE. */
function findRoot(text: string): number {
  for (const { 0: token, index } of text.matchAll(/<!--.*?(?:-->|$)|"[^"]*"|'[^']*'|<[a-z]/gis)) {
    if (/^<\w/.test(token)) return index;
  }
  return text.length;
}

/** An editor may save in a code page and leave the declaration, or none, saying UTF-8. */
function checkLetters(text: string): void {
  if (!text.includes('\ufffd')) return;
  const content = text.replace(/<!--.*?(?:-->|$)/gs, '');
  if (!/>[^<>\ufffd]*\ufffd/.test(content)) return;
  throw new EpaperError(
    'bad-picture',
    "Some letters of the SVG file's text cannot be read in its encoding. Save it as UTF-8.",
  );
}

function malformed(cause?: unknown): EpaperError {
  return new EpaperError(
    'bad-picture',
    "The SVG file is cut off or not well-formed, or the page's security policy allows neither " +
      'data: nor blob: images. Save it again, or as PNG.',
    { cause },
  );
}

export async function openSvg(file: Blob, warn: (message: string) => void): Promise<Svg> {
  limitBytes(file.size, MAX_SVG_BYTES);
  const text = decodeText(await readBytes(file))
    // The declaration may name an encoding that the text no longer has.
    .replace(/^\s*<\?xml\s[^>]*>/, '')
    // Markup copied out of a web page has this entity, which XML lacks.
    .replaceAll('&nbsp;', '&#160;');
  const start = findRoot(text);
  const head = text.slice(start, start + MAX_TAG_LENGTH);
  if (!/^<(\w+:)?svg\b/.test(head)) {
    throw new EpaperError(
      'bad-picture',
      'The file is a web page or other markup, not a picture. Use the picture itself, or its address.',
    );
  }
  checkLetters(text);
  if (typeof Image === 'undefined') throw needsBrowser('an SVG file');
  checkLinks(text, warn);
  const root = /^<([\w:]+)((?:[^>"']|"[^"]*"|'[^']*')*)>/.exec(head);
  if (!root) throw malformed();
  const [tag, name = 'svg', rest = ''] = root;
  const attributes = new Map<string, string>();
  for (const [, key = '', value = ''] of rest.matchAll(/\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g)) {
    attributes.set(key, value);
  }
  const load = (changes: Record<string, string | number>) => {
    // Markup copied out of a web page lacks the namespaces.
    const all = new Map([
      ['xmlns', '"http://www.w3.org/2000/svg"'],
      ['xmlns:xlink', '"http://www.w3.org/1999/xlink"'],
      ...attributes,
      ...Object.entries(changes).map(([key, value]) => [key, `"${value}"`] as const),
    ]);
    const list = [...all].map((pair) => pair.join('=')).join(' ');
    const changed = `<${name} ${list}${tag.endsWith('/>') ? '/>' : '>'}`;
    return loadImage([text.slice(0, start), changed, text.slice(start + tag.length)]);
  };

  const stated = statedSize((key) => attributes.get(key)?.slice(1, -1).trim() ?? '');
  const size = stated ?? measure(await load({ width: PROBE_SIDE, height: PROBE_SIDE }));
  if (!size) return new Svg(await load({ width: '100%', height: '100%' }));
  // Browsers round an image's own size, which would bend a small drawing's shape.
  const whole = Number.isInteger(size.width) && Number.isInteger(size.height);
  const longest = Math.max(size.width, size.height);
  const scale = whole && longest <= PROBE_SIDE ? 1 : PROBE_SIDE / longest;
  const image = await load({
    width: Math.ceil(size.width * scale),
    height: Math.ceil(size.height * scale),
    ...(!attributes.has('viewBox') && { viewBox: `0 0 ${size.width} ${size.height}` }),
  });
  return new Svg(image, size);
}

function statedSize(attribute: (name: string) => string): Size | undefined {
  const length = (name: string) => {
    const value = attribute(name);
    return parseFloat(value) * (PIXELS_PER_UNIT[value.replace(/^[\d.+]+(e[+-]?\d+)?/, '')] ?? NaN);
  };
  const [, , boxWidth = NaN, boxHeight = NaN] = attribute('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  const width = length('width') || (length('height') * boxWidth) / boxHeight || boxWidth;
  const height = length('height') || (width * boxHeight) / boxWidth;
  return width > 0 && height > 0 && width * height < Infinity ? { width, height } : undefined;
}

/** How far the drawing reaches, unless it is blank or fills any viewport. */
function measure(image: HTMLImageElement, zoom = 1): Size | undefined {
  const context = createContext(PROBE_PIXELS, PROBE_PIXELS);
  context.drawImage(image, 0, 0, zoom * PROBE_PIXELS, zoom * PROBE_PIXELS);
  const { data } = context.getImageData(0, 0, PROBE_PIXELS, PROBE_PIXELS);
  let [right, bottom] = [0, 0];
  for (let at = 0; at < PROBE_PIXELS ** 2; at++) {
    if (!data[4 * at + 3]) continue;
    right = Math.max(right, (at % PROBE_PIXELS) + 1);
    bottom = Math.floor(at / PROBE_PIXELS) + 1;
  }
  const reach = Math.max(right, bottom);
  if (reach < PROBE_PIXELS / 8 && zoom < 64) return measure(image, 8 * zoom);
  if (!reach || reach === PROBE_PIXELS) return undefined;
  const scale = PROBE_SIDE / PROBE_PIXELS / zoom;
  return { width: right * scale, height: bottom * scale };
}

export function toDataUrl(file: Blob): Promise<string> {
  const reader = new FileReader();
  return new Promise((resolve) => {
    reader.onloadend = () => resolve(reader.result as string);
    reader.readAsDataURL(file);
  });
}

/** An empty frame that nobody sees. Remove it when you are done. */
export function addFrame(): HTMLIFrameElement {
  const frame = document.createElement('iframe');
  Object.assign(frame.style, { position: 'fixed', visibility: 'hidden' });
  return document.documentElement.appendChild(frame);
}

/** A data URL first, because from a blob URL a `foreignObject` makes the canvas unreadable. */
export async function loadImage(parts: string[]): Promise<HTMLImageElement> {
  const file = new Blob(parts, { type: 'image/svg+xml' });
  const dataUrl = await toDataUrl(file);
  const blobUrl = URL.createObjectURL(file);
  // Chromium keeps each data URL that a document has loaded for as long as the document lives.
  const frame = addFrame();
  const from = async (src: string) => {
    const image = Object.assign((frame.contentDocument ?? document).createElement('img'), { src });
    await image.decode();
    return image;
  };
  try {
    return await from(dataUrl).catch(() => from(blobUrl));
  } catch (cause) {
    throw malformed(cause);
  } finally {
    frame.remove();
    URL.revokeObjectURL(blobUrl);
  }
}
