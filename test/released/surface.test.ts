// Programs written against a release keep working. `ea89f77.json` is what `surface.ts` listed there.
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { getPanel } from '../../src/index.js';
import released from './ea89f77.json';
import { describePanel, elementsOf, entriesOf } from './surface.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const lost = (before, now) => before.filter((line) => !now.includes(line));

describe('the package', () => {
  let entries;
  beforeAll(() => void (entries = entriesOf(root)));

  it.each(Object.entries(released.entries))(
    'keeps the entry %s, with its exports, members and codes',
    (entry, before) => {
      expect(entries).toHaveProperty([entry]);
      expect(lost(before, entries[entry])).toEqual([]);
    },
  );
});

describe('the manifest', () => {
  let elements;
  beforeAll(() => void (elements = elementsOf(root)));

  it.each(Object.entries(released.elements))('keeps all of <%s>', (tag, before) => {
    expect(lost(before, elements[tag])).toEqual([]);
  });
});

it('every panel id keeps its size, controller, inks and modes', () => {
  for (const [id, { is, modes }] of Object.entries(released.panels)) {
    const panel = getPanel(id);
    expect([id, describePanel(panel), lost(modes, panel.modes)]).toEqual([id, is, []]);
  }
});
