import { expect, it } from 'vitest';
import { groupLookAlikes, search, searchPanels, searchProducts } from '../../demo/panels/search.js';
import { boards, getPanel, panels, products } from '../../src/index.js';

const found = (query: string) => searchPanels(panels, query).map(({ id }) => id);

it('finds every panel by its id, its name, its aliases and each of its markings', () => {
  for (const { id, name, aliases, markings } of panels) {
    for (const query of [id, name, ...aliases, ...markings]) {
      expect(
        searchPanels(
          panels.filter((panel) => panel.id === id),
          query,
        ),
        query,
      ).toHaveLength(1);
    }
  }
});

it.each([
  ['2.13inch e-Paper HAT (B) V4', 'waveshare-2in13b-v4'],
  ['2,13" red v4', 'waveshare-2in13b-v4'],
  ['5.83 in 600 × 448 black/white/red', 'gdew0583z21'],
  ['m0266t90', 'gdem0266t90'],
  ['184x360 bwry', 'gdey0266f51h'],
  ['waveshare 7.3 six-colour', 'waveshare-7in3e'],
  ['5.65 7 color', 'waveshare-5in65f'],
])('narrows "%s" down to %s', (query, id) => {
  expect(found(query)).toEqual([id]);
});

it('finds every product by its name and shop numbers, and every board by its name', () => {
  for (const product of products) {
    for (const query of [`${product.brand} ${product.name}`, ...(product.shopNumbers ?? [])]) {
      expect(searchProducts(query), query).toContain(product);
    }
  }
  for (const { id, name } of boards) {
    expect(
      searchProducts(name).map(({ board }) => board),
      name,
    ).toContain(id);
  }
});

it.each([
  ['weact', 'depg0290bs'],
  ['WeAct 2.9 red', 'waveshare-2in9b-v4'],
  ['badger', 'pimoroni-badger-2040'],
  ['inky', 'waveshare-5in65f'],
  ['inky', 'pimoroni-inky-phat-red'],
  ['lilygo', 'depg0213bn'],
  ['GDEY029T94', 'gdey029t94'],
  ['2.9 red', 'waveshare-2in9b-v4'],
])('finds, for "%s", %s among others', (query, id) => {
  expect(search(panels, query).panels).toContain(getPanel(id));
});

it('offers no product for a size and a colour alone, and no panel of another', () => {
  const found = search(panels, '2.9 red');
  expect(found.products).toEqual([]);
  for (const { diagonalInches, palette } of found.panels) {
    expect([diagonalInches, palette.some(({ name }) => name === 'red')]).toEqual([2.9, true]);
  }
});

it('does not take "2.9" for a part of another number', () => {
  const sizes = searchPanels(panels, '2.9').map(({ diagonalInches }) => diagonalInches);
  expect(new Set(sizes)).toEqual(new Set([2.9]));
});

it('takes pattern characters as plain text', () => {
  expect(found('(.*[\\ zzz')).toEqual([]);
});

it('sets revisions side by side, and other inks apart', () => {
  const groups = groupLookAlikes(panels).map((group) => group.map(({ id }) => id).sort());
  expect(groups).toContainEqual([
    'adafruit-154-mono-m10',
    'gdew0154i9fc',
    'gdew0154m10',
    'gdew0154t8',
  ]);
  expect(groups.flat()).toHaveLength(panels.length);
});
