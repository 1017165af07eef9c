// A definition can name the wrong controller, so it is held against what harms any of them.
import { formatOpcode, irreversibleName, JD796XX } from '../controllers/commands/index.js';
import { provisionalWords } from '../controllers/geometry.js';
import { compileInstruction, splitInstruction } from '../controllers/instruction.js';
import { CONTROLLERS, type Panel } from '../core/panel.js';
import type { Line } from './lines.js';
import { at, mistake } from './mistake.js';

/**
 * Everyday commands whose opcodes program another controller. They pass by name only. The Display
 * tells an SSD16xx from the others by BUSY before it sends any; the partial commands have a rule
 * of their own below.
 */
const EVERYDAY = [
  'frameRate',
  'tableOptions',
  'booster3',
  'partialWindow',
  'partialIn',
  'secondDataEntry',
  'undocumentedAA',
  'undocumentedB0',
  'undocumentedB6',
];

/** Throws `irreversible` if these lines, sent in this order, could change a panel for good. */
export function assertHarmless(panel: Panel, lines: readonly Line[]): void {
  // A word can stand for any byte, so take the worst.
  const words = new Map([...provisionalWords(panel).keys()].map((word) => [word, [0xff]]));
  let inProgramMode = false;
  for (const [path, instruction] of lines) {
    const step = at(path, () => compileInstruction(panel, instruction, words));
    if (step.op !== 'command') continue;
    const opcode = formatOpcode(step.code);
    if (inProgramMode && step.code === JD796XX.activateProgram.code) {
      const message = `${opcode} after 0x90 would program a JD796xx for good. Send "partialIn" once, before "partialWindow".`;
      throw mistake(path, message, 'irreversible');
    }
    inProgramMode ||= step.code === JD796XX.programMode.code;
    if (EVERYDAY.includes(splitInstruction(instruction)[0])) continue;
    for (const controller of [panel.controller, ...CONTROLLERS]) {
      const name = irreversibleName({ controller }, step.code, step.data);
      if (name === undefined) continue;
      const remedy =
        controller === panel.controller
          ? 'Remove it.'
          : 'Remove it, or give a harmless command by its name.';
      const message = `${opcode} is ${name} on the ${controller} controller, which can change a panel for good. ${remedy}`;
      throw mistake(path, message, 'irreversible');
    }
  }
}
