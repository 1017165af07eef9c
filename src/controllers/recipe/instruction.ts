import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { command, delay, select, waitForIdle } from '../../core/program.js';
import type { PowerDownStep, SelectStep, Step } from '../../core/program.js';
import type { Instruction } from '../../core/recipe.js';
import { familyOf, opcodeNamed } from '../families.js';
import type { Steps } from '../family.js';

/** The bytes that words such as `width16` stand for. */
export type Words = ReadonlyMap<string, readonly number[]>;

export type Chips = SelectStep['chips'];

const ONE_CHIP = /^\s*(first|second):/;
/** Longer than any waveform table. */
const MAX_DATA_BYTES = 1024;
const MAX_MS = { wait: 60_000, delay: 5000 };

function mistake(message: string): EpaperError {
  return new EpaperError('bad-definition', message);
}

function parseMs(name: keyof typeof MAX_MS, operands: readonly string[]): number {
  const ms = Number(/^(\d+) ?ms$/.exec(operands.join(' '))?.[1]);
  if (ms <= MAX_MS[name]) return ms;
  throw mistake(`"${name}" takes one time of at most ${MAX_MS[name]}ms, as in "${name} 200ms".`);
}

export function parseOpcode(panel: Panel, name: string): number {
  if (/^0x[\da-f]{1,2}$/i.test(name)) return Number(name);
  const code = opcodeNamed(panel, name);
  if (code !== undefined) return code;
  throw mistake(
    `The ${panel.controller} controller has no command "${name}". Use an opcode such as 0x4d, or one of: ${Object.keys(familyOf(panel).commands).join(', ')}.`,
  );
}

function parseOperand(operand: string, words: Words): readonly number[] {
  const [, byte, times = 1] = /^(?:0x)?([\da-f]{2})(?:\*(\d{1,3}))?$/i.exec(operand) ?? [];
  if (byte !== undefined) return Array<number>(Number(times)).fill(parseInt(byte, 16));
  const bytes = words.get(operand);
  if (!bytes) {
    throw mistake(
      `"${operand}" is not a byte. Write two hex digits, as in 0f or 00*6, or one of: ${[...words.keys()].join(', ')}.`,
    );
  }
  if (bytes.every((value) => value <= 0xff)) return bytes;
  throw mistake(`This panel is too large for "${operand}". Use the two-byte form, ending in 16.`);
}

export function splitInstruction(instruction: Instruction): [name: string, operands: string[]] {
  const [name = '', ...operands] = instruction
    .replace(ONE_CHIP, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  return [name, operands];
}

/** The chips that a line goes to, on a panel with two chip selects. */
export function chipsOf(instruction: Instruction): Chips {
  return (ONE_CHIP.exec(instruction)?.[1] as Chips | undefined) ?? 'both';
}

/** The opcode of a line, unless it only waits. */
export function opcodeOf(panel: Panel, instruction: Instruction): number | undefined {
  const [name] = splitInstruction(instruction);
  return name === 'wait' || name === 'delay' ? undefined : parseOpcode(panel, name);
}

/** Turns one line of a recipe into a step, or throws `bad-definition`. */
export function compileInstruction(
  panel: Panel,
  instruction: Instruction,
  words: Words,
): PowerDownStep {
  const [name, operands] = splitInstruction(instruction);
  if (chipsOf(instruction) !== 'both' && !panel.bonding.twoSelects) {
    const remedy = `Remove "${chipsOf(instruction)}:", or set bonding.twoSelects.`;
    throw mistake(`This panel has one chip select. ${remedy}`);
  }
  if (name === 'wait') return waitForIdle(panel.busyLevel, parseMs(name, operands));
  if (name === 'delay') return delay(parseMs(name, operands));
  const code = parseOpcode(panel, name);
  const data: number[] = [];
  for (const operand of operands) {
    if (data.push(...parseOperand(operand, words)) > MAX_DATA_BYTES) {
      throw mistake(`A command takes at most ${MAX_DATA_BYTES} bytes. Shorten "${name}".`);
    }
  }
  return command(code, data);
}

/** With two chip selects, each command names its chips, so that steps can be split anywhere. */
export function sentTo<T extends Step>(panel: Panel, chips: Chips, steps: readonly T[]) {
  const isAddressed = ({ op }: T) =>
    panel.bonding.twoSelects && (op === 'command' || op === 'read');
  return steps.flatMap((step) => (isAddressed(step) ? [select(chips), step] : [step]));
}

/** The steps of a recipe's lines. `chips` gets the commands that name none. */
export function compileLines(
  panel: Panel,
  lines: readonly Instruction[] | undefined,
  words: Words,
  chips: Chips = 'both',
): Steps {
  return (lines ?? []).flatMap((line) => {
    const named = chipsOf(line);
    if (named !== 'both' && chips !== 'both' && named !== chips) return [];
    return sentTo(panel, named === 'both' ? chips : named, [
      compileInstruction(panel, line, words),
    ]);
  });
}
