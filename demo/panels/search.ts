import { boards, getPanel, products, type Panel, type Product } from 'epaper-panel';
import { inkNames, inkSet, resolution, sizeOf } from './describe.js';

/** Evens out the ways in which people write a size: 2,13", 2.13 inch, 250 × 122. */
function normalise(text: string): string {
  return text
    .toLowerCase()
    .replace(/(\d),(\d)/g, '$1.$2')
    .replace(/(\d)\s*[x×*]\s*(\d)/g, '$1x$2')
    .replace(/(\d)[\s-]*(inch(es)?|in\b|["″”])/g, '$1 ')
    .replace(/colour/g, 'color')
    .replace(/gray/g, 'grey')
    .replace(/\be-?(paper|ink)\b|\b(display|module|hat|panel|raw|and)\b/g, ' ');
}

const wordsOf = (text: string) => normalise(text).match(/[\p{L}\d.]+/gu) ?? [];

const COUNTS = ['', '', 'mono', 'three tri', 'four', 'five', 'six spectra', 'seven acep'];

/** Every key press searches the whole catalogue, so each entry's words are worked out once. */
function cached<Entry extends object>(keywordsOf: (entry: Entry) => string[]) {
  const cache = new WeakMap<Entry, string[]>();
  return (entry: Entry) => {
    const keywords = cache.get(entry) ?? keywordsOf(entry);
    cache.set(entry, keywords);
    return keywords;
  };
}

const panelKeywords = cached((panel: Panel) => {
  const { id, name, aliases, markings, chip, width, height, palette, modes } = panel;
  const initials = palette.map((ink) => ink.name.charAt(0)).join('');
  const colors = palette.length > 2 ? `${palette.length} color` : '';
  const facts = [`${width}x${height} ${height}x${width}`, sizeOf(panel), inkNames(panel), chip];
  const colorNames = [initials, colors, COUNTS[palette.length]];
  return wordsOf([id, name, ...aliases, ...markings, ...facts, ...colorNames, ...modes].join(' '));
});

const productKeywords = cached(({ brand, name, shopNumbers = [], processor, board }: Product) =>
  wordsOf([brand, name, ...shopNumbers, processor, board].join(' ')),
);

/** A ready-made board that is sold with no panel is something to search for as well. */
const PRODUCTS: readonly Product[] = [
  ...products,
  ...boards
    .filter(({ id }) => !products.some(({ board }) => board === id))
    .map(({ id, name, panel }) => ({ brand: '', name, panels: panel ? [panel] : [], board: id })),
];

/** Long words may sit inside a part number; a lone letter, as in "(B)", must stand alone. */
function matches(keyword: string, word: string): boolean {
  if (/^[a-z]$/.test(word)) return keyword === word;
  return (
    keyword.startsWith(word) || (word.length > 3 && !word.includes('.') && keyword.includes(word))
  );
}

const hasWord = (keywords: readonly string[], word: string) =>
  keywords.some((keyword) => matches(keyword, word));

export function searchPanels(panels: readonly Panel[], query: string): Panel[] {
  const words = wordsOf(query);
  return panels.filter((panel) => words.every((word) => hasWord(panelKeywords(panel), word)));
}

/** A size or a colour narrows a brand or a name down, but does not call up products by itself. */
export function searchProducts(query: string): Product[] {
  const words = wordsOf(query);
  return PRODUCTS.filter((product) => {
    const own = productKeywords(product);
    const all = [
      ...own,
      ...product.panels.slice(0, 1).flatMap((id) => panelKeywords(getPanel(id))),
    ];
    const isNamed = words.some((word) => !word.includes('.') && hasWord(own, word));
    return isNamed && words.every((word) => hasWord(all, word));
  });
}

/** The products that match, and the panels that match or are in one of those. */
export function search(panels: readonly Panel[], query: string) {
  const products = searchProducts(query);
  const inside = new Set(
    products.flatMap((product) => product.panels.map((id) => getPanel(id).id)),
  );
  const named = new Set(searchPanels(panels, query));
  return { products, panels: panels.filter((panel) => named.has(panel) || inside.has(panel.id)) };
}

/** Panels that nobody can tell apart by eye: the same size, pixels and inks. */
export function looksLike(one: Panel, other: Panel): boolean {
  const inches = Math.abs(bySize(one, other));
  return inches < 0.1 && resolution(one) === resolution(other) && inkSet(one) === inkSet(other);
}

export const bySize = (a: Panel, b: Panel) => (a.diagonalInches ?? 0) - (b.diagonalInches ?? 0);

export type LookAlikes = [Panel, ...Panel[]];

/** Look-alikes together, from the smallest to the largest. */
export function groupLookAlikes(panels: readonly Panel[]): LookAlikes[] {
  const groups: LookAlikes[] = [];
  for (const panel of panels) {
    const group = groups.find(([first]) => looksLike(first, panel));
    if (group) group.push(panel);
    else groups.push([panel]);
  }
  return groups.sort(([a], [b]) => bySize(a, b) || a.palette.length - b.palette.length);
}
