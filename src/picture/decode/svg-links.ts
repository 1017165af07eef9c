import { quoted } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';

const COMMENTS = /<!--.*?(?:-->|$)/gs;
const TAGS = /<(\/?)(?:[\w-]+:)?([\w-]+)((?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/g;
const DRAWS_A_FILE = /^(image|use|feImage|img)$/;
const ADDRESS = /\s(?:(?:\w+:)?href|src)\s*=\s*(?:"\s*([^"]*)"|'\s*([^']*)')/;
const HIDDEN = /\bdisplay\s*(?:=\s*["']|:\s*)none/;
const STYLE_LINKS =
  /(?:url\(\s*(?:["']|&quot;)?|@import\s*["']|<\?xml-stylesheet[^<>]{0,200}?href\s*=\s*["'])([^"'()<>\s]+)/g;

/** An entity, as Illustrator writes, may stand for anything. */
const isOutside = (address: string) => /^(?!#|data:|&)./i.test(address);

/**
 * A browser draws an SVG picture without the files that it links. A missing picture would leave a
 * hole, and is refused. A missing font or style only changes the look, and gets a warning.
 */
export function checkLinks(markup: string, warn: (message: string) => void): void {
  const text = markup.replace(COMMENTS, '');
  // How many elements are open inside a hidden one, such as a layer that was only traced over.
  let hidden = 0;
  for (const [, closes, name = '', attributes = ''] of text.matchAll(TAGS)) {
    if (closes) hidden = Math.max(0, hidden - 1);
    else if (hidden || HIDDEN.test(attributes)) hidden += attributes.endsWith('/') ? 0 : 1;
    else if (DRAWS_A_FILE.test(name)) {
      const [, double, address = double ?? ''] = ADDRESS.exec(attributes) ?? [];
      if (!isOutside(address)) continue;
      throw new EpaperError(
        'bad-picture',
        `The SVG links another file, ${quoted(address)}, which browsers do not load for a picture. Embed that file in the SVG, or save it as PNG.`,
      );
    }
  }
  const style = Array.from(text.matchAll(STYLE_LINKS), ([, address = '']) => address).find(
    isOutside,
  );
  if (!style) return;
  warn(
    `The SVG links a font or style in another file, ${quoted(style)}, and is drawn without it. Embed that file, or turn the text into paths.`,
  );
}
