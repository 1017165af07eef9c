import { EpaperError } from '../../core/errors.js';
import { hexByte } from '../../core/hex.js';
import type { Controller, Panel } from '../../core/panel.js';
import type { Program, Step } from '../../core/program.js';
import { JD796XX } from './jd796xx.js';
import { SPECTRA } from './spectra.js';
import { SSD16XX } from './ssd16xx.js';
import { isIrreversible, type CommandSet } from './table.js';
import { UC8159 } from './uc8159.js';
import { UC81XX } from './uc81xx.js';

export { JD796XX, SPECTRA, SSD16XX, UC8159, UC81XX };

const COMMAND_SETS: Readonly<Record<Controller, CommandSet>> = {
  ssd16xx: SSD16XX,
  uc81xx: UC81XX,
  uc8159: UC8159,
  jd796xx: JD796XX,
  spectra: SPECTRA,
};

type Driven = Pick<Panel, 'controller'>;

export function commandSet(panel: Driven): CommandSet {
  return COMMAND_SETS[panel.controller];
}

/** The name of an opcode on this panel's controller, if it has one. */
export function commandName(panel: Driven, code: number): string | undefined {
  return Object.entries(commandSet(panel)).find(([, info]) => info.code === code)?.[0];
}

/** With any other data, a chip ignores the command and stays awake. */
export function isDeepSleep(panel: Driven, step: Step): boolean {
  if (step.op !== 'command' || commandName(panel, step.code) !== 'deepSleep') return false;
  const [key = 0] = step.data;
  return panel.controller === 'ssd16xx' ? (key & 0x01) !== 0 : key === 0xa5;
}

export function formatOpcode(code: number): string {
  return `0x${hexByte(code)}`;
}

/** What a released, pulled-up data line looks like to a chip that takes a read for a write. */
const RELEASED_LINE = [0xff];

/** The name of the command on this controller, if with this data it can do permanent harm. */
export function irreversibleName(
  panel: Driven,
  code: number,
  data: Uint8Array,
): string | undefined {
  const matches = Object.entries(commandSet(panel)).filter(([, info]) => info.code === code);
  return matches.find(([, info]) => isIrreversible(info, data))?.[0];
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
      const data = Uint8Array.from(step.op === 'read' ? RELEASED_LINE : step.data.slice(0, 1));
      const name = irreversibleName(panel, code, data);
      if (name === undefined) continue;
      throw new EpaperError(
        'irreversible',
        `Command ${formatOpcode(code)} (${name}) can change the ${panel.chip} for good, so nothing was sent. Remove it, or check that the right panel is chosen.`,
        { step: index },
      );
    }
  }
}
