import type { Mode, Panel } from '../../core/panel.js';
import type { Glass, Refresh } from '../glass/glass.js';
import type { Noise, Plane } from '../glass/plane.js';
import type { Faults, Variations } from '../options.js';
import type { Report } from '../violations.js';
import {
  describe,
  Registers,
  type Command,
  type CommandTable,
  type RegisterValues,
} from './commands.js';
import type { Quirks } from './quirks.js';

/** Everything around a chip. */
export interface Surroundings {
  readonly panel: Panel;
  readonly quirks: Quirks;
  readonly glass: Glass;
  readonly otp: Uint8Array;
  readonly temperature: number;
  readonly externalTemperature: number | undefined;
  readonly supplyVolts: number;
  readonly now: () => number;
  readonly noise: Noise;
  readonly report: Report;
  readonly faults: () => Faults;
  readonly variations: Variations;
  /** The chip drives the second half of a panel that has two. */
  readonly isSecond: boolean;
}

/** Work that holds BUSY active. */
interface Task {
  readonly ms: number;
  readonly done?: (() => void) | undefined;
  readonly drivesGlass?: boolean;
}

/** `refreshMs` is the longest time reported; a typical panel takes a little less. */
const TYPICAL_SHARE = 0.9;
const LONGEST_IDLE_HIGH_VOLTAGE_MS = 60_000;

/** Makers file their quick waveforms under temperatures that no panel works at. */
export const LOWEST_FAST_TEMPERATURE = 80;
/** What every simulated glass measures as its VCOM. */
export const GLASS_VCOM_VOLTS = -1.5;

/** Two bytes: whole degrees in two's complement, then the fraction, cut to `1 / steps`. */
export function temperatureBytes(celsius: number, steps: number): number[] {
  const word = (Math.floor(celsius * steps) * 256) / steps;
  return [(word >> 8) & 0xff, word & 0xff];
}

/**
 * What all controllers share: command framing, registers, BUSY, sleep and the high voltage. A model
 * knows a command by its `Name` in the table, since the opcodes differ from chip to chip.
 */
export abstract class Chip<Name extends string = string> {
  asleep = false;
  highVoltage = false;
  refreshes = 0;
  abstract readonly maxReadHz: number;
  protected abstract readonly busyWhileAsleep: boolean;
  protected abstract readonly resetMs: number;
  protected abstract readonly planes: readonly Plane[];
  protected readonly registers: Registers<Name>;

  #tasks: Task[] = [];
  /** When the first task began or, with none, when the last one ended. */
  #since = 0;
  #overdue = false;
  #code = 0;
  #command: Command<Name> | 'ignored' | undefined;
  #count = 0;
  #answer: Iterator<number | undefined, undefined> | undefined;

  constructor(
    protected readonly around: Surroundings,
    private readonly commands: CommandTable,
    defaults: RegisterValues<Name>,
  ) {
    this.registers = new Registers({ ...defaults, ...around.quirks.defaults });
  }

  /** Called once the command has the parameters that it needs. */
  protected abstract execute(name: Name): void;
  /** Returns false if any of the bytes fell outside RAM. */
  protected abstract writePixels(name: Name, bytes: Uint8Array): boolean;
  protected abstract answer(name: Name): Iterable<number | undefined>;
  /** Whether a command is meant for the other chip of a pair. */
  protected isForOtherChip?(name: Name): boolean;
  /** How many times as long a refresh takes as with the vendor's settings. */
  protected slowdown?(mode: Mode): number;

  get busy(): boolean {
    return this.#tasks.length > 0;
  }

  get holdsBusyLine(): boolean {
    return (
      this.busy || (this.asleep && this.busyWhileAsleep && !this.around.variations.busyLowInSleep)
    );
  }

  /** When the task under way ends. */
  get nextEventAt(): number {
    return this.#since + (this.#tasks[0]?.ms ?? Infinity);
  }

  get isAnswering(): boolean {
    return typeof this.#command === 'object' && this.#command.kind === 'read';
  }

  /** Finishes whatever the clock says is over. */
  catchUp(): void {
    if (!this.busy && !this.highVoltage) return;
    const now = this.around.now();
    while (this.nextEventAt <= now) {
      this.#since = this.nextEventAt;
      this.#tasks.shift()?.done?.();
    }
    const overdue =
      this.highVoltage && !this.busy && now - this.#since > LONGEST_IDLE_HIGH_VOLTAGE_MS;
    if (overdue && !this.#overdue) {
      this.around.report('high-voltage', 'The high voltage was left on for over a minute.');
    }
    this.#overdue = overdue;
  }

  /** Stops everything, as RST going low or a loss of power does. */
  halt(cause: string): void {
    this.endCommand();
    if (this.#tasks[0]?.drivesGlass) {
      this.around.glass.spoil(this.around.noise);
      this.around.report('interrupted', `${cause} cut a refresh short.`);
    }
    this.#tasks = [];
    this.highVoltage = this.asleep = false;
  }

  start(poweredUp: boolean): void {
    if (poweredUp || this.around.variations.resetLosesRam) this.#forgetRam();
    this.restoreDefaults();
    this.work(this.around.variations.startMs ?? this.resetMs);
  }

  command(code: number): void {
    this.endCommand();
    // A name that the model does not know falls through its switches.
    const command = this.commands[code] as Command<Name> | undefined;
    const { report, variations } = this.around;
    const called = describe(code, command);
    this.#code = code;
    this.#command = 'ignored';
    if (this.asleep) {
      report('asleep', `${called} came during deep sleep, which only a reset ends.`);
    } else if (!command) {
      report('unknown-command', `${called} is not in the chip's command table.`);
    } else if (command.kind === 'irreversible') {
      report('irreversible', `${called} can change the panel for good.`);
    } else if (this.busy && !command.whileBusy) {
      report('busy', `${called} came while the chip was busy, and was lost.`);
    } else if (!this.isForOtherChip?.(command.name)) {
      this.#command = command;
      if (command.min === 0) this.execute(command.name);
      if (variations.readsHang && command.name === 'read temperature') this.work(Infinity);
    }
  }

  data(bytes: Uint8Array): void {
    const command = this.#command;
    if (command === 'ignored') return;
    if (!command) {
      this.around.report('parameter-count', 'Data came before any command.');
    } else if (command.kind !== 'pixels') {
      for (const byte of bytes) this.#parameter(command, byte);
    } else if (!this.writePixels(command.name, bytes)) {
      this.around.report('outside-ram', `${describe(this.#code, command)} wrote outside RAM.`);
    }
  }

  /** The next byte of a read, or nothing past its end. */
  read(): number | undefined {
    if (typeof this.#command !== 'object') return undefined;
    if (this.around.variations.readsNonsense) return this.around.noise(1)[0];
    this.#answer ??= this.answer(this.#command.name)[Symbol.iterator]();
    return this.#answer.next().value;
  }

  /** Only now is it certain that no more parameters are coming. */
  endCommand(): void {
    const command = this.#command;
    if (typeof command === 'object' && this.#count < command.min) {
      this.#miscounted(command, String(this.#count));
    }
    this.#command = this.#answer = undefined;
    this.#count = 0;
  }

  protected restoreDefaults(): void {
    this.registers.reset();
    this.highVoltage = false;
  }

  protected store(name: Name, index: number, byte: number): void {
    this.registers.set(name, index, byte);
  }

  /** Holds BUSY active for `ms`, after any work that is already waiting. */
  protected work(ms: number, done?: () => void): void {
    this.#add({ ms, done });
  }

  protected refresh(refresh: Refresh, mode: Mode, after?: () => void): void {
    const { panel, glass, report, faults, variations, isSecond } = this.around;
    if (glass.showsNoise(refresh, isSecond)) {
      report('unwritten-ram', 'A refresh used RAM that was not written since it lost power.');
    }
    const factor = (variations.refreshTimeFactor ?? 1) * (this.slowdown?.(mode) ?? 1);
    const ms = factor * TYPICAL_SHARE * (panel.refreshMs[mode] ?? panel.refreshMs.full);
    this.#add({
      ms: faults().refreshHangs ? Infinity : ms,
      drivesGlass: true,
      done: () => {
        glass.develop(refresh, isSecond);
        this.refreshes++;
        after?.();
      },
    });
  }

  protected sleep(keepsRam: boolean): void {
    if (this.highVoltage) {
      this.around.report('high-voltage', 'Deep sleep began with the high voltage still on.');
    }
    if (!keepsRam) this.#forgetRam();
    this.highVoltage = false;
    this.asleep = true;
  }

  #forgetRam(): void {
    for (const plane of this.planes) plane.forget(this.around.noise);
  }

  #add(task: Task): void {
    if (!this.busy) this.#since = this.around.now();
    this.#tasks.push(task);
  }

  #parameter(command: Command<Name>, byte: number): void {
    const index = this.#count++;
    if (index === command.max) this.#miscounted(command, 'more');
    if (index >= command.max) return;
    this.store(command.name, index, byte);
    if (this.#count === command.min) this.execute(command.name);
  }

  #miscounted(command: Command, got: string): void {
    const { min, max } = command;
    const wanted = min === max ? min : `${min} to ${max}`;
    this.around.report(
      'parameter-count',
      `${describe(this.#code, command)} takes ${wanted} ${max === 1 ? 'byte' : 'bytes'} and got ${got}.`,
    );
  }
}
