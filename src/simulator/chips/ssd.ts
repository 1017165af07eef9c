import type { Scan } from '../glass.js';
import { BLACK, DARK_GREY, KEEP, LIGHT_GREY, RED, WHITE, type Effects } from '../shades.js';
import { playTables, type Waveform } from '../waveform.js';
import { Chip, type Surroundings } from './chip.js';
import { Registers } from './registers.js';
import { LOWEST_FAST_TEMPERATURE, temperatureBytes } from './sensor.js';
import { SECOND_CHIP, ssdCommands, ssdModel, type SsdModel } from './ssd-models.js';
import { lowFirst, SsdRam } from './ssd-ram.js';

const DRIVER_OUTPUT = 0x01;
const DEEP_SLEEP = 0x10;
const SOFTWARE_RESET = 0x12;
const DETECT_SUPPLY = 0x15;
const SENSOR = 0x18;
const TEMPERATURE = 0x1a;
const READ_TEMPERATURE = 0x1b;
const ACTIVATE = 0x20;
const RAM_OPTIONS = 0x21;
const SEQUENCE = 0x22;
const BLACK_WHITE_RAM = 0x24;
const READ_RAM = 0x27;
const SENSE_VCOM = 0x28;
const SENSE_DURATION = 0x29;
const VCOM = 0x2c;
const READ_OPTIONS = 0x2d;
const READ_USER_ID = 0x2e;
const READ_STATUS = 0x2f;
const LOAD_WAVEFORM = 0x31;
const WRITE_WAVEFORM = 0x32;
const DISPLAY_OPTIONS = 0x37;
const USER_ID = 0x38;
const BORDER = 0x3c;
const RAM_TO_READ = 0x41;
const FILL_RED = 0x46;
const FILL_BLACK_WHITE = 0x47;

/** The bits of command 22. */
const ANALOG_ON = 6;
const SENSE_TEMPERATURE = 5;
const LOAD_FROM_OTP = 4;
const DIFFERENTIAL = 3;
const DISPLAY = 2;
const ANALOG_OFF = 1;

const SHORT_TASK_MS = 2;
const ANALOG_MS = 40;
/** The temperature register after a reset, and with no external sensor to answer. */
const NO_TEMPERATURE = [0x7f, 0xf0];

/** The SSD1680 and its kin. A pixel uses table 2 x bit(26) + bit(24). */
export class SsdChip extends Chip {
  readonly maxReadHz = 2_500_000;
  readonly busyWhileAsleep = true;
  protected readonly resetMs = 1;
  readonly #model: SsdModel;
  readonly #registers: Registers;
  readonly #rams: readonly [SsdRam, ...SsdRam[]];
  #waveform: Waveform | 'from-host' | undefined;
  #temperatureForced = false;
  #supplyLow = false;

  constructor(around: Surroundings) {
    const { gates, defaults } = around.quirks;
    const isPair = around.panel.bonding.dual ?? false;
    const model = { ...ssdModel(around.panel), ...(gates && { gates }) };
    super(around, ssdCommands(model, isPair));
    this.#model = model;
    this.#rams = isPair ? [new SsdRam(model), new SsdRam(model)] : [new SsdRam(model)];
    this.#registers = new Registers({
      [DRIVER_OUTPUT]: lowFirst(model.gates - 1),
      [SENSOR]: [0x48],
      [TEMPERATURE]: NO_TEMPERATURE,
      [SEQUENCE]: [0xff],
      [SENSE_DURATION]: [0x09],
      [BORDER]: [0xc0],
      ...defaults,
    });
  }

  protected restoreDefaults(): void {
    this.#registers.reset();
    for (const ram of this.#rams) ram.reset();
    this.#waveform = undefined;
    this.#temperatureForced = this.#supplyLow = this.highVoltage = false;
  }

  protected forgetRam(): void {
    for (const ram of this.#rams) {
      ram.blackWhite.forget(this.around.noise);
      ram.red.forget(this.around.noise);
    }
  }

  protected store(code: number, index: number, byte: number): void {
    this.#registers.set(code, index, byte);
    this.#ramFor(code).store(code & ~SECOND_CHIP, index, byte);
  }

  protected writePixels(code: number, bytes: Uint8Array): boolean {
    const ram = this.#ramFor(code);
    return ram.write((code & ~SECOND_CHIP) === BLACK_WHITE_RAM ? ram.blackWhite : ram.red, bytes);
  }

  protected execute(code: number): void {
    const value = this.#registers.byte(code);
    switch (code) {
      case DEEP_SLEEP:
        if (value & 3) this.sleep((value & 3) === 1);
        break;
      case SOFTWARE_RESET:
        this.restoreDefaults();
        this.work(SHORT_TASK_MS);
        break;
      case DETECT_SUPPLY:
        this.#supplyLow = this.around.supplyVolts < (19 + (value & 7)) / 10;
        this.work(SHORT_TASK_MS);
        break;
      case TEMPERATURE:
        this.#temperatureForced = true;
        break;
      case ACTIVATE:
        this.#activate();
        break;
      case SENSE_VCOM:
        this.work(1000 * (1 + (this.#registers.byte(SENSE_DURATION) & 0x0f)));
        break;
      case LOAD_WAVEFORM:
        this.#waveform = this.#otpWaveform(false);
        this.work(SHORT_TASK_MS);
        break;
      case WRITE_WAVEFORM:
        this.#waveform = 'from-host';
        break;
      case FILL_RED:
      case FILL_BLACK_WHITE:
        for (const ram of this.#rams) ram.fill(code === FILL_RED ? ram.red : ram.blackWhite, value);
        this.work(SHORT_TASK_MS);
    }
  }

  protected answer(code: number, index: number): number | undefined {
    const registers = this.#registers;
    const [ram] = this.#rams;
    switch (code) {
      case READ_STATUS:
        return [0x01 | (this.busy ? 0x04 : 0) | (this.#supplyLow ? 0x10 : 0)][index];
      case READ_TEMPERATURE:
        return registers.bytes(TEMPERATURE)[index];
      case READ_RAM:
        return index && ram.read(registers.bit(RAM_TO_READ, 0) ? ram.red : ram.blackWhite);
      case READ_OPTIONS:
        if (index === 1) return registers.byte(VCOM);
        return index < 11 ? registers.byte(DISPLAY_OPTIONS, Math.max(index - 1, 0)) : undefined;
      case READ_USER_ID:
        return (registers.isSet(USER_ID) ? registers.bytes(USER_ID) : this.around.otp.slice(0, 10))[
          index
        ];
      default:
        return undefined;
    }
  }

  #ramFor(code: number): SsdRam {
    return this.#rams[code & SECOND_CHIP ? 1 : 0] ?? this.#rams[0];
  }

  #activate(): void {
    const has = (bit: number) => this.#registers.bit(SEQUENCE, bit);
    this.work(SHORT_TASK_MS);
    if (has(ANALOG_ON)) {
      this.highVoltage = true;
      this.work(ANALOG_MS);
    }
    if (has(SENSE_TEMPERATURE)) this.#senseTemperature();
    if (has(LOAD_FROM_OTP)) this.#waveform = this.#otpWaveform(has(DIFFERENTIAL));
    if (has(DISPLAY)) this.#display(has(DIFFERENTIAL));
    if (has(ANALOG_OFF) && this.highVoltage) this.work(ANALOG_MS, () => (this.highVoltage = false));
  }

  #senseTemperature(): void {
    const { temperature, externalTemperature } = this.around;
    const celsius = this.#registers.byte(SENSOR) === 0x80 ? temperature : externalTemperature;
    const bytes = celsius === undefined ? NO_TEMPERATURE : temperatureBytes(celsius, 16);
    bytes.forEach((byte, index) => this.#registers.set(TEMPERATURE, index, byte));
    this.#temperatureForced = false;
  }

  #otpWaveform(differential: boolean): Waveform {
    const { panel, quirks } = this.around;
    const forced = this.#temperatureForced ? (this.#registers.byte(TEMPERATURE) << 24) >> 24 : 0;
    const mode = forced >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full';
    if (panel.palette.length > 2) return { effects: [BLACK, WHITE, RED, RED], mode };
    if (differential) return { effects: [KEEP, WHITE, BLACK, KEEP], mode: 'partial' };
    if (forced !== quirks.greyTemperature) return { effects: [BLACK, WHITE, BLACK, WHITE], mode };
    return { effects: [WHITE, LIGHT_GREY, DARK_GREY, BLACK], mode: 'grey4' };
  }

  #display(differential: boolean): void {
    const { report, panel } = this.around;
    if (!this.highVoltage)
      return report('no-power', 'A refresh was started with the analog block off.');
    if (!this.#waveform)
      return report('no-waveform', 'A refresh was started with no waveform loaded.');
    const tables = (table: number) =>
      this.#model.tables(this.#registers.bytes(WRITE_WAVEFORM), table);
    const { effects, mode } =
      this.#waveform === 'from-host'
        ? playTables([0, 1, 2, 3].map(tables), panel.palette.length > 2)
        : this.#waveform;
    const scans = this.#rams.map((ram) => this.#scan(ram));
    const pingPong = differential && this.#registers.bit(DISPLAY_OPTIONS, 6, 5);
    const refresh = {
      scans,
      effects: this.#withRamOptions(effects),
      border: this.#border(effects),
    };
    this.refresh(refresh, mode, () => {
      if (pingPong || this.#model.alternatesPlanes) for (const ram of this.#rams) ram.swap();
    });
  }

  /** Command 21 can read either plane as 0 (option 4) or inverted (option 8). */
  #withRamOptions(effects: Effects): Effects {
    const options = this.#registers.byte(RAM_OPTIONS);
    const seen = (bit: number, option: number) => (option & 4 ? 0 : bit ^ ((option >> 3) & 1));
    return effects.map(
      (_, value) => effects[2 * seen(value >> 1, options >> 4) + seen(value & 1, options)] ?? KEEP,
    );
  }

  #border(effects: Effects): number {
    const border = this.#registers.byte(BORDER);
    const fixedLevel = [KEEP, BLACK, WHITE, KEEP][(border >> 4) & 3];
    return [effects[border & 3], fixedLevel][border >> 6] ?? KEEP;
  }

  #scan(ram: SsdRam): Scan {
    const lastGate = this.#registers.lowFirst(DRIVER_OUTPUT);
    const upwards = this.#registers.bit(DRIVER_OUTPUT, 0, 2);
    const margin = this.#model.sourceRange && this.#registers.bit(RAM_OPTIONS, 7, 1) ? 8 : 0;
    return {
      low: ram.blackWhite,
      high: ram.red,
      column: (source) => (source < this.#model.sources - margin ? source - margin : -1),
      row: (gate) => {
        if (gate > lastGate) return -1;
        return upwards ? lastGate - gate : gate;
      },
    };
  }
}
