// What the families share: reading registers, encoding their values, and editing their writes.
import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { command, isCommand, type CommandStep, type ReadStep } from '../core/program.js';
import type { WaveformTables } from './chip-settings.js';
import type { ChipStatus, Commands, Query, Steps } from './family.js';

/** An allowance for measuring a temperature or a voltage. */
export const SENSING_MS = 200;

/** Whether `chip` is that part or one of its variants, as the UC8151D is of the UC8151. */
export function isChip(chip: string, part: string): boolean {
  return chip.toUpperCase().startsWith(part);
}

/** A chip's row in a table of what differs within a family. */
export function rowOf<Row>(table: Readonly<Record<string, Row>>, chip: string): Row | undefined {
  return Object.entries(table).find(([part]) => isChip(chip, part))?.[1];
}

export function unsupported(panel: Panel, what: string, instead = 'Leave it out.'): EpaperError {
  const message = `No datasheet gives ${what} for the ${panel.chip} of ${panel.name}. ${instead}`;
  return new EpaperError('unsupported', message);
}

export function read(code: number | undefined, length: number): ReadStep {
  return { op: 'read', code, length };
}

export function statusQuery(code: number, masks: Record<string, number>): Query<ChipStatus> {
  const decode = ([raw = 0xff]: Uint8Array) => {
    const flags = Object.entries(masks).map(([name, mask]) => [name, !!(raw & mask)] as const);
    return { raw, flags: Object.fromEntries(flags) };
  };
  return { program: [read(code, 1)], decode };
}

/** A signed number of degrees in `wholeBits` of one byte, and fractions in the top of the next. */
export function celsiusFrom(fractionMask: number, wholeBits = 8): Query<number>['decode'] {
  return ([whole, fraction]) => {
    if (whole === undefined || fraction === undefined || (whole & fraction) === 0xff) return;
    const spare = 32 - wholeBits;
    const celsius = ((whole << spare) >> spare) + (fraction & fractionMask) / 256;
    // The SSD1680's register holds 127.9 until a sensor has filled it.
    return celsius > -60 && celsius < 125 ? celsius : undefined;
  };
}

/** A quantity that a register holds as a whole number of steps. */
interface Scale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

export function assertOnScale(name: string, value: number, { min, max, step }: Scale): void {
  const steps = value / step;
  if (value >= min && value <= max && Math.abs(steps - Math.round(steps)) < 1e-6) return;
  throw new EpaperError(
    'bad-argument',
    `${name} is ${value}, but this chip takes ${min} to ${max} in steps of ${step}. Choose one of those.`,
  );
}

/** VCOM in volts is `zero - code × unit`. */
export type VcomScale = Scale & { readonly zero: number; readonly unit: number };

export function encodeVcom(scale: VcomScale, volts: number): number {
  assertOnScale('settings.vcom', volts, scale);
  return Math.round((scale.zero - volts) / scale.unit);
}

export function decodeVcom({ zero, unit, min }: VcomScale, code: number): number | undefined {
  const volts = Math.round(1000 * (zero - code * unit)) / 1000;
  return volts >= min ? volts : undefined;
}

/** The data that a register holds after these steps, if they set it. */
export function lastData(steps: Steps, code: number): Uint8Array | undefined {
  return steps.findLast((step) => isCommand(step, code))?.data;
}

/** Rewrites the steps' writes to a register, or adds one ahead of the first of `before`. */
export function withWrite(steps: Steps, write: CommandStep, before: readonly number[]): Steps {
  if (lastData(steps, write.code)) {
    return steps.map((step) => (isCommand(step, write.code) ? write : step));
  }
  const at = steps.findIndex((step) => isCommand(step, ...before));
  return steps.toSpliced(at < 0 ? steps.length : at, 0, write);
}

/** Checks that exactly the chip's tables are given, at their lengths. */
export function tableWrites(
  panel: Panel,
  commands: Commands,
  lengths: Readonly<Record<string, number>>,
  tables: WaveformTables,
): CommandStep[] {
  const wanted = Object.entries(lengths);
  return wanted.map(([name, length]) => {
    const [code, bytes] = [commands[name], Array.from(tables[name] ?? [])];
    const valid = bytes.length === length && bytes.every((byte) => byte === (byte & 0xff));
    if (valid && code !== undefined && Object.keys(tables).length === wanted.length) {
      return command(code, bytes);
    }
    const list = wanted.map(([table, size]) => `${table} (${size} bytes)`).join(', ');
    throw new EpaperError(
      'bad-argument',
      `settings.waveforms does not fit the ${panel.chip}. Give exactly these tables: ${list}.`,
    );
  });
}
