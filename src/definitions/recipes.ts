import { geometryOf } from '../controllers/recipe/geometry.js';
import { chipsOf, compileInstruction, opcodeOf } from '../controllers/recipe/instruction.js';
import { MODES, type Mode, type Panel } from '../core/panel.js';
import type { Recipe, Recipes } from '../core/recipe.js';
import { assertHarmless, linesOf, listed, type Line } from './lines.js';
import { at, mistake, required } from './mistake.js';
import type { PanelDefinition } from './schema.js';

function withLine(panel: Panel, recipe: Recipe, [path, line]: Line): Recipe {
  const [code, chips] = [opcodeOf(panel, line), chipsOf(line)];
  if (code === undefined) throw mistake(path, 'Only commands can be set. Put this line in "init".');
  for (const field of ['beforeRefresh', 'init'] as const) {
    const lines = recipe[field] ?? [];
    const index = lines.findLastIndex(
      (other) => opcodeOf(panel, other) === code && (chips === 'both' || chipsOf(other) === chips),
    );
    // A line that names no chip goes to those of the line that it replaces.
    const replaced = chipsOf(lines[index] ?? '');
    const replacement = replaced === chips ? line : `${replaced}: ${line}`;
    if (index >= 0) return { ...recipe, [field]: lines.with(index, replacement) };
  }
  return { ...recipe, init: [...recipe.init, line] };
}

function recipeFor(mode: Mode, definition: PanelDefinition, base?: Panel): Recipe | undefined {
  const changes = definition.recipes?.[mode];
  const inherited = base?.recipes[mode];
  if (changes === null || !(changes ?? inherited)) return undefined;
  const { init, planes, beforeRefresh, refresh, powerDown } = { ...inherited, ...changes };
  // These lines stand in for parts of the planes, so other planes do not inherit them.
  const whileAwake = changes?.whileAwake ?? (changes?.planes ? undefined : inherited?.whileAwake);
  const path = `recipes.${mode}`;
  return {
    init: required(`${path}.init`, init),
    planes: required(`${path}.planes`, planes),
    ...(beforeRefresh && { beforeRefresh }),
    refresh: required(`${path}.refresh`, refresh),
    powerDown: required(`${path}.powerDown`, powerDown),
    ...(whileAwake && { whileAwake }),
  };
}

function everyMode(recipeOf: (mode: Mode) => Recipe | undefined): Recipes {
  const entries = MODES.map((mode) => [mode, recipeOf(mode)] as const);
  const recipes = Object.fromEntries(entries.filter(([, recipe]) => recipe));
  return { ...recipes, full: required('recipes.full', recipes.full) };
}

/** The base's recipes, with the fields that the definition replaces. */
export function mergeRecipes(definition: PanelDefinition, base?: Panel): Recipes {
  return everyMode((mode) => recipeFor(mode, definition, base));
}

/** The panel's recipes after the definition's `set` lines. */
export function applySets(panel: Panel, definition: PanelDefinition): Recipes {
  return everyMode((mode) => {
    const recipe = panel.recipes[mode];
    if (!recipe) return undefined;
    const own = listed(`recipes.${mode}.set`, definition.recipes?.[mode]?.set);
    const sets = [...listed('set', definition.set), ...own];
    // Checked before they move, so that a mistake is reported where it was written.
    assertHarmless(panel, [...linesOf(`recipes.${mode}`, recipe), ...sets]);
    const { words } = at(`recipes.${mode}`, () => geometryOf(panel, { ...recipe, init: [] }));
    for (const [path, line] of sets) at(path, () => compileInstruction(panel, line, words));
    return sets.reduce((changed, line) => withLine(panel, changed, line), recipe);
  });
}
