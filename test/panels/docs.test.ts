import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { DEFINITION } from '../../src/definitions/schema.js';
import { Display, parsePanel, testCard } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent } from '../common.js';
import { fileTable } from './files.js';
import { listing } from './listing.js';

// After a change to the catalogue or the format, run this file with -u.
async function expectCurrent(filepath, text) {
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(`../../${filepath}`);
}

it('docs/reference/panels.md is current', () =>
  expectCurrent('docs/reference/panels.md', listing()));

it('src/panels/files.ts is current', async () =>
  expectCurrent('src/panels/files.ts', await fileTable()));

it('panel.schema.json is current', () => {
  const { recipes, ...properties } = DEFINITION.properties;
  const modes = Object.keys(recipes.properties).map((mode) => [
    mode,
    { $ref: '#/definitions/recipe' },
  ]);
  const fromScratch = ['controller', 'width', 'height', 'palette', 'refreshMs', 'recipes'];
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'epaper-panel definition',
    ...DEFINITION,
    properties: { ...properties, recipes: { ...recipes, properties: Object.fromEntries(modes) } },
    if: { not: { required: ['extends'] } },
    then: { required: fromScratch },
    definitions: { recipe: recipes.properties.full },
  };
  return expectCurrent('panel.schema.json', JSON.stringify(schema));
});

it('every definition in docs/guides/custom-panels.md draws on the simulator', async () => {
  const page = readFileSync('docs/guides/custom-panels.md', 'utf8');
  const examples = [...page.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => parsePanel(json));
  expect(examples.length).toBeGreaterThan(1);
  for (const panel of examples) {
    const { bridge, glass, violations } = simulate(panel);
    await new Display(bridge, panel).showTestCard();
    expect(countDifferent(glass().inks, testCard(panel).inks)).toBe(0);
    expect(violations).toEqual([]);
  }
});
