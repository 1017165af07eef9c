import { hexByte } from '../../core/bytes.js';

/** A row of a chip's command table. */
export interface Command<Name extends string = string> {
  readonly name: Name;
  readonly kind: 'parameters' | 'pixels' | 'read' | 'irreversible';
  /** The chip acts once it has `min` parameters. */
  readonly min: number;
  readonly max: number;
  readonly whileBusy?: boolean;
}

export type CommandTable = Readonly<Record<number, Command | undefined>>;

export type NamesIn<Table> = Table extends unknown
  ? Extract<Table[keyof Table], Command>['name']
  : never;

export function takes<Name extends string>(name: Name, min: number, max = min): Command<Name> {
  return { name, kind: 'parameters', min, max };
}

export function pixels<Name extends string>(name: Name): Command<Name> {
  return { name, kind: 'pixels', min: 0, max: Infinity };
}

export function reads<Name extends string>(name: Name): Command<Name> {
  return { name, kind: 'read', min: 0, max: 0 };
}

export function irreversible<Name extends string>(name: Name): Command<Name> {
  return { name, kind: 'irreversible', min: 0, max: Infinity };
}

export function evenWhileBusy<Name extends string>(command: Command<Name>): Command<Name> {
  return { ...command, whileBusy: true };
}

/** Commands that vendor drivers send and no datasheet explains, as opcode and parameter count. */
export function undocumented(counts: Readonly<Record<number, number>>): CommandTable {
  return Object.fromEntries(
    Object.entries(counts).map(([code, count]) => [code, takes('undocumented', count)]),
  );
}

export function describe(code: number, command?: Command): string {
  return `Command ${hexByte(code)}${command ? ` (${command.name})` : ''}`;
}

export type RegisterValues<Name extends string = string> = Partial<Record<Name, readonly number[]>>;

/** Parameters by command. One that is cut short changes only the bytes that arrived. */
export class Registers<Name extends string> {
  readonly #written = new Map<Name, number[]>();

  constructor(private readonly defaults: RegisterValues) {}

  reset(): void {
    this.#written.clear();
  }

  set(name: Name, index: number, byte: number): void {
    const bytes = this.#written.get(name) ?? [...this.bytes(name)];
    bytes[index] = byte;
    this.#written.set(name, bytes);
  }

  isSet(name: Name): boolean {
    return this.#written.has(name);
  }

  bytes(name: Name): readonly number[] {
    return this.#written.get(name) ?? this.defaults[name] ?? [];
  }

  byte(name: Name, index = 0): number {
    return this.bytes(name)[index] ?? 0;
  }

  bit(name: Name, bit: number, index = 0): boolean {
    return ((this.byte(name, index) >> bit) & 1) === 1;
  }

  lowFirst(name: Name, index = 0): number {
    return this.byte(name, index) | (this.byte(name, index + 1) << 8);
  }

  highFirst(name: Name, index = 0): number {
    return (this.byte(name, index) << 8) | this.byte(name, index + 1);
  }
}
