import { EpaperError } from '../../../core/errors.js';
import { download } from '../download.js';
import { isMarkup } from '../file.js';
import { loadImage, toDataUrl } from '../svg.js';

export type Warn = (message: string) => void;

export const BLANK = 'data:image/svg+xml,%3Csvg%20xmlns=%22http://www.w3.org/2000/svg%22/%3E';
/** As the browser writes them, always in double quotes. */
const LINKS = /url\("(?!data:|#)(.+?)"\)/g;

/** Stands for a file until the copy is text. Random, so that no page's own text holds it. */
const PLACEHOLDER = `data:,${Math.random().toString(36).slice(2)}-`;

/** The files of each element's last drawing, which then outlast a loss of the network. */
const kept = new WeakMap<Element, Map<string, Promise<string>>>();

/** The files that one drawing of an element needs, as data URLs. */
export class Resources {
  readonly #used = new Map<string, Promise<string>>();
  readonly #dataUrls: string[] = [];

  constructor(
    private readonly root: Element,
    private readonly warn: Warn,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** A file that fails is tried again by the next drawing. */
  #get(url: string, read: (file: Blob) => Promise<string>): Promise<string> {
    const text =
      this.#used.get(url) ?? kept.get(this.root)?.get(url) ?? download(url, this.signal).then(read);
    this.#used.set(url, text);
    text.catch(() => this.#used.delete(url));
    return text;
  }

  #embed(url: string, read: (file: Blob) => Promise<string>): Promise<string> {
    return this.#get(url, read).then(
      (dataUrl) => this.placeholderFor(dataUrl),
      (error: unknown) => this.#leaveOut(url, error),
    );
  }

  /** The copy belongs to the page's document, which would load a real data URL and never free it. */
  placeholderFor(dataUrl: string): string {
    return `${PLACEHOLDER}${this.#dataUrls.push(dataUrl) - 1}`;
  }

  fillPlaceholders(xml: string): string[] {
    const parts = xml.split(new RegExp(`${PLACEHOLDER}(\\d+)`));
    return parts.map((part, at) => (at % 2 ? (this.#dataUrls[Number(part)] ?? '') : part));
  }

  #leaveOut(url: string, error: unknown): string {
    const isUnreachable = error instanceof EpaperError && error.code === 'picture-unreachable';
    const message = isUnreachable ? error.message : `"${url}" is too large, or not an image.`;
    if (!this.signal?.aborted) this.warn(message);
    return BLANK;
  }

  image(url: string): Promise<string> {
    const read = async (file: Blob): Promise<string> => {
      const isSvg = await isMarkup(file);
      if (isSvg) return (await loadImage([await file.text()])).src;
      (await createImageBitmap(file)).close();
      return toDataUrl(file);
    };
    if (!url) return Promise.resolve(BLANK);
    return this.#embed(url, read);
  }

  font(url: string): Promise<string> {
    return this.#embed(url, toDataUrl);
  }

  /** It fails quietly, since most sheets hold no font, and a font that is missed is named anyway. */
  styleSheet(url: string): Promise<string> {
    return this.#get(url, (file) => file.text()).catch(() => '');
  }

  /** Embeds the images that the library leaves, such as masks and those of pseudo-elements. */
  async embedInStyles(svg: SVGElement): Promise<void> {
    const embed = (css: string) => replaceLinks(css, (url) => this.image(url));
    for (const sheet of svg.querySelectorAll('style'))
      sheet.textContent = await embed(sheet.textContent);
    for (const { style } of svg.querySelectorAll<HTMLElement>('[style*="url("]')) {
      for (const name of [...style].filter((name) => name.endsWith('-image'))) {
        const value = style.getPropertyValue(name);
        if (value.includes('url(')) style.setProperty(name, await embed(value));
      }
    }
  }

  keep(): void {
    if (!this.signal?.aborted) kept.set(this.root, this.#used);
  }
}

export async function replaceLinks(
  css: string,
  embed: (url: string) => Promise<string>,
): Promise<string> {
  const urls = await Promise.all([...css.matchAll(LINKS)].map(([, url = '']) => embed(url)));
  return css.replace(LINKS, () => `url(${JSON.stringify(urls.shift())})`);
}
