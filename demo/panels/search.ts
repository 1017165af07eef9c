import type { Panel } from 'epaper-panel';
import { inkNames, resolution, sizeOf } from './describe.js';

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

function keywords(panel: Panel): string[] {
  const { id, name, aliases, markings, chip, width, height, palette, modes } = panel;
  const initials = palette.map((ink) => ink.name.charAt(0)).join('');
  const colors = palette.length > 2 ? `${palette.length} color` : '';
  const facts = [`${width}x${height} ${height}x${width}`, sizeOf(panel), inkNames(panel), chip];
  const colorNames = [initials, colors, COUNTS[palette.length]];
  return wordsOf([id, name, ...aliases, ...markings, ...facts, ...colorNames, ...modes].join(' '));
}

/** Long words may sit inside a part number; a lone letter, as in "(B)", must stand alone. */
function matches(keyword: string, word: string): boolean {
  if (/^[a-z]$/.test(word)) return keyword === word;
  return (
    keyword.startsWith(word) || (word.length > 3 && !word.includes('.') && keyword.includes(word))
  );
}

export function searchPanels(panels: readonly Panel[], query: string): Panel[] {
  const words = wordsOf(query);
  return panels.filter((panel) => {
    const known = keywords(panel);
    return words.every((word) => known.some((keyword) => matches(keyword, word)));
  });
}

/** Panels that nobody can tell apart by eye: the same size, pixels and inks. */
export function looksLike(one: Panel, other: Panel): boolean {
  const inks = ({ palette }: Panel) => String(palette.map(({ name }) => name).sort());
  const inches = Math.abs((one.diagonalInches ?? 0) - (other.diagonalInches ?? 0));
  return inches < 0.1 && resolution(one) === resolution(other) && inks(one) === inks(other);
}

export type LookAlikes = [Panel, ...Panel[]];

/** Look-alikes together, from the smallest to the largest. */
export function groupLookAlikes(panels: readonly Panel[]): LookAlikes[] {
  const groups: LookAlikes[] = [];
  for (const panel of panels) {
    const group = groups.find(([first]) => looksLike(first, panel));
    if (group) group.push(panel);
    else groups.push([panel]);
  }
  return groups.sort(
    ([a], [b]) =>
      (a.diagonalInches ?? 0) - (b.diagonalInches ?? 0) || a.palette.length - b.palette.length,
  );
}
