import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { command, delay, waitForIdle, type PowerDownStep } from '../../core/program.js';
import type { Instruction } from '../../core/recipe.js';
import { familyOf, opcodeNamed } from '../families.js';

/** The bytes that words such as `width16` stand for. */
export type Words = ReadonlyMap<string, readonly number[]>;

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
  const [name = '', ...operands] = instruction.split(/[\s,]+/).filter(Boolean);
  return [name, operands];
}

/** Turns one line of a recipe into a step, or throws `bad-definition`. */
export function compileInstruction(
  panel: Panel,
  instruction: Instruction,
  words: Words,
): PowerDownStep {
  const [name, operands] = splitInstruction(instruction);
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
