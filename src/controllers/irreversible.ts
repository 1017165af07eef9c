import { EpaperError } from '../core/errors.js';
import { hexByte } from '../core/bytes.js';
import type { Controller, Panel } from '../core/panel.js';
import type { Program, Step } from '../core/program.js';
import { familyOf, type HasController } from './families.js';

/** What a released, pulled-up data line looks like to a chip that takes a read for a write. */
const RELEASED_LINE = 0xff;

/** The name of the command on this controller, if with this first byte it can do permanent harm. */
export function irreversibleName(panel: HasController, code: number, firstByte?: number) {
  const { commands, isIrreversible } = familyOf(panel);
  const names = Object.keys(commands);
  return names.find((name) => commands[name] === code && isIrreversible(name, firstByte));
}

export function isHarmlessOn(controllers: readonly Controller[], step: Step): boolean {
  if (step.op !== 'command') return true;
  return !controllers.some((controller) =>
    irreversibleName({ controller }, step.code, step.data[0]),
  );
}

/** Throws `irreversible` if the program could program the chip or open its waveform flash. */
export function assertReversible(panel: Panel, program: Program): void {
  // A read without an opcode clocks more data into the command before it.
  let opcode: number | undefined;
  for (const [index, outer] of program.entries()) {
    for (const step of outer.op === 'arm' ? outer.powerDown : [outer]) {
      if (step.op !== 'command' && step.op !== 'read') continue;
      // Only the low byte reaches the wire.
      const code = step.code === undefined ? opcode : step.code & 0xff;
      if (outer.op !== 'arm') opcode = code;
      if (code === undefined) continue;
      const name = irreversibleName(panel, code, step.op === 'read' ? RELEASED_LINE : step.data[0]);
      if (name === undefined) continue;
      throw new EpaperError(
        'irreversible',
        `Command 0x${hexByte(code)} (${name}) can change the ${panel.chip} for good, so nothing was sent. Remove it, or check that the right panel is chosen.`,
        { step: index },
      );
    }
  }
}
