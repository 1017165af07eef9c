import { expect, it } from 'vitest';
import { groupLookAlikes, searchPanels } from '../../demo/panels/search.js';
import { panels } from '../../src/index.js';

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
