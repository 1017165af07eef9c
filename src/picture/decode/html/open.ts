import { createContext, destroyContext, domToForeignObjectSvg } from 'modern-screenshot';
import { EpaperError } from '../../../core/errors.js';
import type { LayoutOptions } from '../../options.js';
import { place, type Size } from '../../resize/placement.js';
import { addFrame, loadImage, Svg } from '../svg.js';
import { Fonts } from './fonts.js';
import { BLANK, Resources, type Warn } from './resources.js';

/** `getComputedStyle` gives these in rounded pixels, which makes text wrap that just fitted. */
const RESOLVED_BY_LAYOUT = [
  ...['width', 'height', 'inline-size', 'block-size'],
  ...['grid-template-columns', 'grid-template-rows'],
];

/**
 * Lays an element out at the panel's upright size, and copies it into an SVG `foreignObject`. Such
 * an image may load nothing, so the styles, fonts and images all go inside it.
 */
export async function openHtml(
  root: HTMLElement,
  { panel, options }: { readonly panel: Size; readonly options: LayoutOptions },
  warn: Warn,
  signal?: AbortSignal,
): Promise<Svg> {
  if (!root.isConnected) {
    const message = 'The HTML element is not in a document, so it has no styles. Add it to one.';
    throw new EpaperError('bad-argument', message);
  }
  const isTall = root.offsetWidth > 0 && root.offsetHeight > root.offsetWidth;
  const shape = isTall ? { width: 1, height: 2 } : { width: 2, height: 1 };
  const size = place(shape, panel, { ...options, fit: 'stretch' }).base;

  const resources = new Resources(root, warn, signal);
  const svg = await copy(root, size, resources, warn);
  await resources.embedInStyles(svg);
  resources.keep();
  for (const { href } of svg.querySelectorAll('use')) {
    const id = CSS.escape(href.baseVal.slice(1));
    if (!id || !svg.querySelector(`#${id}`)) warn(`<use href="${href.baseVal}"> was not found.`);
  }
  // XML forbids these characters, which HTML allows.
  const xml = new XMLSerializer().serializeToString(svg).replace(/[^\t\n\r -\ufffd]/g, '');
  const image = await loadImage(resources.fillPlaceholders(xml)).catch((cause: unknown) => {
    const message =
      'The browser would not draw the HTML. A Content Security Policy must allow "img-src data:".';
    throw new EpaperError('bad-picture', message, { cause });
  });
  return new Svg(image, size);
}

async function copy(root: HTMLElement, size: Size, resources: Resources, warn: Warn) {
  const fonts = new Fonts(root.ownerDocument, resources, warn);
  /** The elements whose copies are under way, from the root inwards. */
  const originals: Element[] = [root];
  // Given the root here, the library would wait 30 s for each lazy image. They are fetched anyway.
  const context = await createContext<HTMLElement>(root.ownerDocument.createElement('div'), {
    ...size,
    backgroundColor: backgroundOf(root),
    style: { margin: '0', position: 'relative', inset: '0' },
    font: false,
    fetchFn: (url) => resources.image(url),
    filter: (node) => {
      if (node.nodeType !== Node.ELEMENT_NODE) return true;
      const element = node as Element;
      if (!canDraw(element, warn)) return false;
      // The library asks a canvas for its data URL, and is given a placeholder.
      if (element.matches('canvas')) {
        const url = resources.placeholderFor(readCanvas(element, warn));
        Object.assign(element, { toDataURL: () => url });
      }
      return originals.push(element) > 0;
    },
    onCloneEachNode: (clone) => {
      const original = clone.nodeType === Node.ELEMENT_NODE && originals.pop();
      if (!original) return;
      Reflect.deleteProperty(original, 'toDataURL');
      fonts.add(original);
      if (original !== root) restoreSizes(original, clone as HTMLElement);
    },
    onCloneNode: () => resized.cancel(),
  });
  // Its own frame for default styles would be refused under Trusted Types.
  Object.assign(context, { node: root, sandbox: addFrame() });
  const resized = resize(root, size);
  try {
    const svg = await domToForeignObjectSvg(context);
    svg.querySelector('style')?.append(await fonts.css());
    return svg;
  } finally {
    resized.cancel();
    // After a failure, a canvas may still have the stand-in.
    for (const original of originals) Reflect.deleteProperty(original, 'toDataURL');
    destroyContext(context);
  }
}

/** An animation overrides the page's styles without changing its DOM, which may be observed. */
function resize(root: HTMLElement, size: Size): Animation {
  const [width, height] = [`${size.width}px`, `${size.height}px`];
  const limits = { minWidth: width, maxWidth: width, minHeight: height, maxHeight: height };
  return root.animate({ boxSizing: 'border-box', width, height, ...limits }, { fill: 'both' });
}

function restoreSizes(original: Element, { style }: HTMLElement): void {
  if (!('computedStyleMap' in Element.prototype)) return;
  const computed = original.computedStyleMap();
  for (const name of RESOLVED_BY_LAYOUT) style.setProperty(name, String(computed.get(name)));
}

/** What shows through a transparent root on the page, so that light text stays readable. */
function backgroundOf(element: Element | null | undefined): string | null {
  if (!element) return null;
  const colour = getComputedStyle(element).backgroundColor;
  if (colour !== 'rgba(0, 0, 0, 0)') return colour;
  const { host } = (element.parentNode ?? {}) as Partial<ShadowRoot>;
  return backgroundOf(element.assignedSlot ?? element.parentElement ?? host);
}

const nameOf = ({ localName, id }: Element): string => `<${localName}${id && ` id="${id}"`}>`;

function canDraw(element: Element, warn: Warn): boolean {
  if (!element.matches('iframe, embed, object')) return true;
  const isVisible = element.getClientRects().length > 0;
  if (isVisible) warn(`${nameOf(element)} cannot be drawn. Put its content in the page.`);
  return false;
}

function readCanvas(canvas: HTMLCanvasElement, warn: Warn): string {
  try {
    return canvas.width && canvas.height
      ? HTMLCanvasElement.prototype.toDataURL.call(canvas)
      : BLANK;
  } catch {
    warn(
      `${nameOf(canvas)} holds a picture from another site, loaded without CORS, and is left blank.`,
    );
    return BLANK;
  }
}
