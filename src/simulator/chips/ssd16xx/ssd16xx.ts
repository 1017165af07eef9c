import { BLACK, DARK_GREY, KEEP, LIGHT_GREY, RED, WHITE } from '../../glass/shades.js';
import { playTables, type Waveform } from '../../glass/waveform.js';
import { Chip, type Surroundings } from '../chip.js';
import { describe } from '../command.js';
import { Registers } from '../registers.js';
import { GLASS_VCOM_VOLTS, LOWEST_FAST_TEMPERATURE, temperatureBytes } from '../sensor.js';
import { SECOND_CHIP, ssdCommands, ssdModel, type SsdModel } from './models.js';
import { SSD } from './commands.js';
import { lowFirst, SsdRam } from './ram.js';
import { borderEffect, ssdScan, withRamOptions } from './scan.js';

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
      [SSD.DRIVER_OUTPUT]: lowFirst(model.gates - 1),
      [SSD.SENSOR]: [0x48],
      [SSD.TEMPERATURE]: NO_TEMPERATURE,
      [SSD.SEQUENCE]: [0xff],
      [SSD.SENSE_DURATION]: [0x09],
      [SSD.BORDER]: [0xc0],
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
    return ram.write(
      (code & ~SECOND_CHIP) === SSD.BLACK_WHITE_RAM ? ram.blackWhite : ram.red,
      bytes,
    );
  }

  protected execute(code: number): void {
    const value = this.#registers.byte(code);
    switch (code) {
      case SSD.DEEP_SLEEP:
        if (value & 3) this.sleep((value & 3) === 1);
        break;
      case SSD.SOFTWARE_RESET:
        this.restoreDefaults();
        this.work(SHORT_TASK_MS);
        break;
      case SSD.DETECT_HIGH_VOLTAGE:
      case SSD.DETECT_SUPPLY:
      case SSD.SENSE_VCOM:
        this.#measure(code);
        break;
      case SSD.WRITE_TO_SENSOR:
        this.work(SHORT_TASK_MS);
        break;
      case SSD.TEMPERATURE:
        this.#temperatureForced = true;
        break;
      case SSD.ACTIVATE:
        this.#activate();
        break;

      case SSD.LOAD_WAVEFORM:
        this.#waveform = this.#otpWaveform(false);
        this.work(SHORT_TASK_MS);
        break;
      case SSD.WRITE_WAVEFORM:
        this.#waveform = 'from-host';
        break;
      case SSD.FILL_RED:
      case SSD.FILL_BLACK_WHITE:
        for (const ram of this.#rams)
          ram.fill(code === SSD.FILL_RED ? ram.red : ram.blackWhite, value);
        this.work(SHORT_TASK_MS);
    }
  }

  protected answer(code: number, index: number): number | undefined {
    const registers = this.#registers;
    const [ram] = this.#rams;
    switch (code) {
      case SSD.READ_STATUS:
        if (this.#model.hasNoStatus) return undefined;
        return [0x01 | (this.busy ? 0x04 : 0) | (this.#supplyLow ? 0x10 : 0)][index];
      case SSD.READ_TEMPERATURE:
        return registers.bytes(SSD.TEMPERATURE)[index];
      case SSD.READ_RAM:
        return index && ram.read(registers.bit(SSD.RAM_TO_READ, 0) ? ram.red : ram.blackWhite);
      case SSD.READ_OPTIONS:
        if (index === 1) return registers.byte(SSD.VCOM);
        return index < 11 ? registers.byte(SSD.DISPLAY_OPTIONS, Math.max(index - 1, 0)) : undefined;
      case SSD.READ_USER_ID:
        return (
          registers.isSet(SSD.USER_ID) ? registers.bytes(SSD.USER_ID) : this.around.otp.slice(0, 10)
        )[index];
      default:
        return undefined;
    }
  }

  #ramFor(code: number): SsdRam {
    return this.#rams[code & SECOND_CHIP ? 1 : 0] ?? this.#rams[0];
  }

  #measure(code: number): void {
    const { report, supplyVolts } = this.around;
    const registers = this.#registers;
    if (!this.highVoltage) {
      report('no-power', `${describe(code)} needs the analog block on.`);
      return;
    }
    if (code === SSD.DETECT_SUPPLY)
      this.#supplyLow = supplyVolts < (19 + (registers.byte(code) & 7)) / 10;
    if (code !== SSD.SENSE_VCOM) {
      this.work(SHORT_TASK_MS);
      return;
    }
    this.work(1000 * (1 + (registers.byte(SSD.SENSE_DURATION) & 0x0f)), () => {
      registers.set(SSD.VCOM, 0, Math.round(GLASS_VCOM_VOLTS / -0.025));
    });
  }

  #activate(): void {
    const has = (bit: number) => this.#registers.bit(SSD.SEQUENCE, bit);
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
    const celsius = this.#registers.byte(SSD.SENSOR) === 0x80 ? temperature : externalTemperature;
    const bytes = celsius === undefined ? NO_TEMPERATURE : temperatureBytes(celsius, 16);
    bytes.forEach((byte, index) => this.#registers.set(SSD.TEMPERATURE, index, byte));
    this.#temperatureForced = false;
  }

  #otpWaveform(differential: boolean): Waveform {
    const { panel, quirks } = this.around;
    const forced = this.#temperatureForced
      ? (this.#registers.byte(SSD.TEMPERATURE) << 24) >> 24
      : 0;
    const mode = forced >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full';
    if (panel.palette.length > 2) return { effects: [BLACK, WHITE, RED, RED], mode };
    if (differential) return { effects: [KEEP, WHITE, BLACK, KEEP], mode: 'partial' };
    if (forced !== quirks.greyTemperature) return { effects: [BLACK, WHITE, BLACK, WHITE], mode };
    return { effects: [WHITE, LIGHT_GREY, DARK_GREY, BLACK], mode: 'grey4' };
  }

  #display(differential: boolean): void {
    const { report, panel } = this.around;
    if (!this.highVoltage) {
      report('no-power', 'A refresh was started with the analog block off.');
      return;
    }
    if (!this.#waveform) {
      report('no-waveform', 'A refresh was started with no waveform loaded.');
      return;
    }
    const tables = (table: number) =>
      this.#model.tables(this.#registers.bytes(SSD.WRITE_WAVEFORM), table);
    const { effects, mode } =
      this.#waveform === 'from-host'
        ? playTables([0, 1, 2, 3].map(tables), panel.palette.length > 2)
        : this.#waveform;
    const scans = this.#rams.map((ram) => ssdScan(ram, this.#registers, this.#model, this.around));
    const pingPong = differential && this.#registers.bit(SSD.DISPLAY_OPTIONS, 6, 5);
    const refresh = {
      scans,
      effects: withRamOptions(effects, this.#registers),
      border: borderEffect(effects, this.#registers),
    };
    this.refresh(refresh, mode, () => {
      if (pingPong || this.#model.alternatesPlanes) for (const ram of this.#rams) ram.swap();
    });
  }
}
