import { hexByte } from '../../core/hex.js';

/** A row of a chip's command table. */
export interface Command {
  readonly name: string;
  readonly kind: 'parameters' | 'pixels' | 'read' | 'irreversible';
  /** The chip acts once it has `min` parameters. */
  readonly min: number;
  readonly max: number;
  readonly whileBusy?: boolean;
}

export type CommandTable = Readonly<Record<number, Command | undefined>>;

export function takes(name: string, min: number, max = min): Command {
  return { name, kind: 'parameters', min, max };
}

export function pixels(name: string): Command {
  return { name, kind: 'pixels', min: 0, max: Infinity };
}

export function reads(name: string): Command {
  return { name, kind: 'read', min: 0, max: 0 };
}

export function irreversible(name: string): Command {
  return { name, kind: 'irreversible', min: 0, max: Infinity };
}

export function evenWhileBusy(command: Command): Command {
  return { ...command, whileBusy: true };
}

/** Commands that vendor drivers send and no datasheet explains, as opcode and parameter count. */
export function undocumented(counts: Readonly<Record<number, number>>): CommandTable {
  return Object.fromEntries(
    Object.entries(counts).map(([code, count]) => [code, takes('undocumented', count)]),
  );
}

export function describe(code: number, command?: Command): string {
  const hex = hexByte(code);
  return command ? `Command ${hex} (${command.name})` : `Command ${hex}`;
}
