import type { Instruction, Recipe } from '../core/recipe.js';

/** A line of a recipe, and the field that it came from. */
export type Line = readonly [path: string, instruction: Instruction];

export function listed(path: string, instructions: readonly Instruction[] = []): Line[] {
  return instructions.map((instruction, index) => [`${path}[${index}]`, instruction]);
}

/** Every line of a recipe, in the order that they are sent. */
export function linesOf(path: string, recipe: Recipe): Line[] {
  return [
    ...listed(`${path}.init`, recipe.init),
    ...recipe.planes.flatMap(({ before }, index) =>
      listed(`${path}.planes[${index}].before`, before),
    ),
    ...listed(`${path}.beforeRefresh`, recipe.beforeRefresh),
    [`${path}.refresh`, recipe.refresh],
    ...listed(`${path}.powerDown`, recipe.powerDown),
  ];
}
