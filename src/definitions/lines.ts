import { CONTROLLERS, familyOf, opcodeNamed } from '../controllers/index.js';
import { irreversibleName } from '../controllers/irreversible.js';
import { provisionalWords } from '../controllers/recipe/geometry.js';
import { compileInstruction, splitInstruction } from '../controllers/recipe/instruction.js';
import { hexByte } from '../core/bytes.js';
import type { Panel } from '../core/panel.js';
import type { Instruction, Recipe } from '../core/recipe.js';
import { at, mistake } from './mistake.js';

/** A line of a recipe, and the field that it came from. */
export type Line = readonly [path: string, instruction: Instruction];

export function listed(path: string, instructions: readonly Instruction[] = []): Line[] {
  return instructions.map((instruction, index) => [`${path}[${index}]`, instruction]);
}

/** Every line of a recipe, in the order that they are sent. */
export function linesOf(path: string, recipe: Recipe): Line[] {
  return [
    ...listed(`${path}.init`, recipe.init),
    ...listed(`${path}.whileAwake`, recipe.whileAwake),
    ...recipe.planes.flatMap(({ before }, index) =>
      listed(`${path}.planes[${index}].before`, before),
    ),
    ...listed(`${path}.beforeRefresh`, recipe.beforeRefresh),
    [`${path}.refresh`, recipe.refresh],
    ...listed(`${path}.powerDown`, recipe.powerDown),
  ];
}

/**
 * Throws `irreversible` if these lines, sent in this order, could change a panel for good. A
 * definition can name the wrong controller, so it is held against what harms any of them.
 */
export function assertHarmless(panel: Panel, lines: readonly Line[]): void {
  const { busyLevel, safeInOrder = [] } = familyOf(panel);
  // A word can stand for any byte, so take the worst.
  const words = new Map([...provisionalWords(panel).keys()].map((word) => [word, [0xff]]));
  let reached = 0;
  for (const [path, instruction] of lines) {
    const step = at(path, () => compileInstruction(panel, instruction, words));
    if (step.op !== 'command') continue;
    const [written] = splitInstruction(instruction);
    const place = safeInOrder.indexOf(written);
    if (place >= reached) {
      reached = place;
      continue;
    }
    for (const controller of [panel.controller, ...CONTROLLERS]) {
      const name = irreversibleName({ controller }, step.code, step.data[0]);
      // A Display tells these apart before it sends any command, so a named one passes.
      const isToldApart = familyOf({ controller }).busyLevel !== busyLevel;
      if (!name || (isToldApart && opcodeNamed(panel, written) !== undefined)) continue;
      let remedy = 'Remove it, or give a harmless command by its name.';
      if (controller === panel.controller) remedy = 'Remove it.';
      if (place >= 0) remedy = `Send "${written}" once, before "${safeInOrder[reached] ?? ''}".`;
      const message = `0x${hexByte(step.code)} is ${name} on the ${controller} controller, which can change a panel for good. ${remedy}`;
      throw mistake(path, message, 'irreversible');
    }
  }
}
