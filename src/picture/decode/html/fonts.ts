import { replaceLinks, type Resources, type Warn } from './resources.js';

interface Rule {
  readonly rule: CSSFontFaceRule;
  /** The address that its links are relative to. */
  readonly base: string;
}

const IMPORTS = /@import\s*(?:url\()?["']?([^"')]+)[^;]*;/g;

type Descriptors = Pick<FontFace, 'family' | 'style' | 'weight' | 'unicodeRange'>;

function keyOf({ family, style, weight, unicodeRange }: Descriptors): string {
  return [family, style, weight, unicodeRange].join().replace(/["']/g, '').toLowerCase();
}

function descriptorsOf({ style }: CSSFontFaceRule): Descriptors {
  return {
    family: style.getPropertyValue('font-family'),
    style: style.getPropertyValue('font-style') || 'normal',
    weight: style.getPropertyValue('font-weight') || 'normal',
    unicodeRange: style.getPropertyValue('unicode-range') || 'U+0-10FFFF',
  };
}

/** Finds the web fonts that some elements' text is set in, and only those: a family can be 100 files. */
export class Fonts {
  readonly #fetched = new Set<string>();
  readonly #textByFont = new Map<string, string>();

  constructor(
    private readonly document: Document,
    private readonly resources: Resources,
    private readonly warn: Warn,
  ) {}

  add(element: Element): void {
    const own = element.shadowRoot ?? element;
    const text = (element as Partial<HTMLInputElement>).value ?? own.textContent;
    for (const pseudo of [null, '::before', '::after']) {
      const { fontStyle, fontWeight, fontFamily, content } = getComputedStyle(element, pseudo);
      if (pseudo && content === 'none') continue;
      const font = `${fontStyle} ${fontWeight} 1em ${fontFamily}`;
      this.#textByFont.set(font, `${this.#textByFont.get(font) ?? ''}${pseudo ? content : text}`);
    }
  }

  /** Their `@font-face` rules, with the files inside. */
  async css(): Promise<string> {
    const loads = [...this.#textByFont].map(([font, text]) =>
      this.document.fonts.load(font, text).catch(() => {
        this.warn(`The font ${font.split(' 1em ')[1] ?? font} did not load. Check its address.`);
        return [];
      }),
    );
    const faces = new Set((await Promise.all(loads)).flat());
    if (!faces.size) return '';
    const { styleSheets, adoptedStyleSheets } = this.document;
    const sheets = [...styleSheets, ...adoptedStyleSheets];
    const rules = (await Promise.all(sheets.map((sheet) => this.#rulesOf(sheet)))).flat();
    const embedded = [...faces].map((face) => {
      const found = rules.findLast(({ rule }) => keyOf(descriptorsOf(rule)) === keyOf(face));
      if (found) return this.#embed(found);
      this.warn(
        `The font ${face.family} is not in a readable @font-face rule, so another is used.`,
      );
      return Promise.resolve('');
    });
    return (await Promise.all(embedded)).join('\n');
  }

  /** Of a rule's files, the first that is not in a format of the past. */
  async #embed({ rule, base }: Rule): Promise<string> {
    let isFound = false;
    return replaceLinks(rule.cssText, async (url) => {
      if (isFound || /\.(eot|svg)\b/.test(url)) return 'data:,';
      isFound = true;
      return this.resources.font(new URL(url, base).href);
    });
  }

  async #rulesOf(
    sheet: CSSStyleSheet,
    base = sheet.href ?? this.document.baseURI,
  ): Promise<Rule[]> {
    const within = async (rules: CSSRuleList): Promise<Rule[]> => {
      const found = [...rules].map(async (rule): Promise<Rule[]> => {
        if (rule.constructor.name === 'CSSFontFaceRule')
          return [{ rule: rule as CSSFontFaceRule, base }];
        const { styleSheet, cssRules } = rule as Partial<CSSImportRule & CSSGroupingRule>;
        if (styleSheet) return this.#rulesOf(styleSheet);
        return cssRules ? within(cssRules) : [];
      });
      return (await Promise.all(found)).flat();
    };
    try {
      return await within(sheet.cssRules);
    } catch {
      return this.#fetchRules(base);
    }
  }

  /** A sheet from another site, such as a font service's, can only be read by fetching it. */
  async #fetchRules(url: string): Promise<Rule[]> {
    if (this.#fetched.has(url)) return [];
    this.#fetched.add(url);
    const css = await this.resources.styleSheet(url);
    // A constructed sheet takes no `@import`.
    const imported = [...css.matchAll(IMPORTS)].map(([, link = '']) =>
      this.#fetchRules(new URL(link, url).href),
    );
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css.replace(IMPORTS, ''));
    return (await Promise.all([...imported, this.#rulesOf(sheet, url)])).flat();
  }
}
