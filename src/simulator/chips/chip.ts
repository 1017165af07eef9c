import type { Mode, Panel } from '../../core/panel.js';
import type { Glass, Refresh } from '../glass/glass.js';
import type { Noise } from '../noise.js';
import type { Quirks } from './quirks.js';
import type { Report } from '../violations.js';
import { describe, type Command, type CommandTable } from './command.js';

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
  readonly refreshHangs: () => boolean;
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

/** What all controllers share: command framing, BUSY, sleep and the high voltage. */
export abstract class Chip {
  asleep = false;
  highVoltage = false;
  refreshes = 0;
  abstract readonly maxReadHz: number;
  abstract readonly busyWhileAsleep: boolean;
  protected abstract readonly resetMs: number;

  #tasks: Task[] = [];
  /** When the first task began or, with none, when the last one ended. */
  #since = 0;
  #overdue = false;
  #code = 0;
  #command: Command | 'ignored' | undefined;
  #count = 0;

  constructor(
    protected readonly around: Surroundings,
    private readonly commands: CommandTable,
  ) {}

  protected abstract restoreDefaults(): void;
  protected abstract forgetRam(): void;
  protected abstract store(code: number, index: number, byte: number): void;
  protected abstract execute(code: number): void;
  /** Returns false if any of the bytes fell outside RAM. */
  protected abstract writePixels(code: number, bytes: Uint8Array): boolean;
  protected abstract answer(code: number, index: number): number | undefined;

  get busy(): boolean {
    return this.#tasks.length > 0;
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
    if (poweredUp) this.forgetRam();
    this.restoreDefaults();
    this.work(this.resetMs);
  }

  command(code: number): void {
    this.endCommand();
    const command = this.commands[code];
    const { report } = this.around;
    this.#code = code;
    this.#command = 'ignored';
    if (this.asleep) {
      report(
        'asleep',
        `${describe(code, command)} came during deep sleep, which only a reset ends.`,
      );
    } else if (!command) {
      report('unknown-command', `${describe(code)} is not in the chip's command table.`);
    } else if (command.kind === 'irreversible') {
      report('irreversible', `${describe(code, command)} can change the panel for good.`);
    } else if (this.busy && !command.whileBusy) {
      report('busy', `${describe(code, command)} came while the chip was busy, and was lost.`);
    } else {
      this.#command = command;
      if (command.min === 0) this.execute(code);
    }
  }

  data(bytes: Uint8Array): void {
    const command = this.#command;
    if (command === 'ignored') return;
    if (!command) {
      this.around.report('parameter-count', 'Data came before any command.');
    } else if (command.kind !== 'pixels') {
      for (const byte of bytes) this.#parameter(command, byte);
    } else if (!this.writePixels(this.#code, bytes)) {
      this.around.report('outside-ram', `${describe(this.#code, command)} wrote outside RAM.`);
    }
  }

  /** The next byte of a read, or nothing past its end. */
  read(): number | undefined {
    return this.answer(this.#code, this.#count++);
  }

  /** Only now is it certain that no more parameters are coming. */
  endCommand(): void {
    const command = this.#command;
    if (typeof command === 'object' && this.#count < command.min) {
      this.#miscounted(command, String(this.#count));
    }
    this.#command = undefined;
    this.#count = 0;
  }

  /** Holds BUSY active for `ms`, after any work that is already waiting. */
  protected work(ms: number, done?: () => void): void {
    this.#add({ ms, done });
  }

  protected refresh(refresh: Refresh, mode: Mode, after?: () => void): void {
    const { panel, glass, report, refreshHangs } = this.around;
    if (glass.showsNoise(refresh)) {
      report('unwritten-ram', 'A refresh used RAM that was not written since it lost power.');
    }
    const { full } = panel.refreshMs;
    this.#add({
      ms: refreshHangs() ? Infinity : TYPICAL_SHARE * (panel.refreshMs[mode] ?? full),
      drivesGlass: true,
      done: () => {
        glass.develop(refresh);
        this.refreshes++;
        after?.();
      },
    });
  }

  protected sleep(keepsRam: boolean): void {
    if (this.highVoltage) {
      this.around.report('high-voltage', 'Deep sleep began with the high voltage still on.');
    }
    if (!keepsRam) this.forgetRam();
    this.highVoltage = false;
    this.asleep = true;
  }

  #add(task: Task): void {
    if (!this.busy) this.#since = this.around.now();
    this.#tasks.push(task);
  }

  #parameter(command: Command, byte: number): void {
    const index = this.#count++;
    if (index === command.max) this.#miscounted(command, 'more');
    if (index >= command.max) return;
    this.store(this.#code, index, byte);
    if (this.#count === command.min) this.execute(this.#code);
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
