export type RegisterValues = Readonly<Record<number, readonly number[]>>;

/** Parameters by opcode. A command that is cut short changes only the bytes that arrived. */
export class Registers {
  readonly #written = new Map<number, number[]>();

  constructor(private readonly defaults: RegisterValues) {}

  reset(): void {
    this.#written.clear();
  }

  set(code: number, index: number, byte: number): void {
    const bytes = this.#written.get(code) ?? [...this.bytes(code)];
    bytes[index] = byte;
    this.#written.set(code, bytes);
  }

  isSet(code: number): boolean {
    return this.#written.has(code);
  }

  bytes(code: number): readonly number[] {
    return this.#written.get(code) ?? this.defaults[code] ?? [];
  }

  byte(code: number, index = 0): number {
    return this.bytes(code)[index] ?? 0;
  }

  bit(code: number, bit: number, index = 0): boolean {
    return ((this.byte(code, index) >> bit) & 1) === 1;
  }

  lowFirst(code: number, index = 0): number {
    return this.byte(code, index) | (this.byte(code, index + 1) << 8);
  }

  highFirst(code: number, index = 0): number {
    return (this.byte(code, index) << 8) | this.byte(code, index + 1);
  }
}
