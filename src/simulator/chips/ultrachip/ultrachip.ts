import type { Waveform } from '../../glass/waveform.js';
import { Chip, type Surroundings } from '../chip.js';
import type { CommandTable } from '../command.js';
import { Registers, type RegisterValues } from '../registers.js';
import { GLASS_VCOM_VOLTS, temperatureBytes } from '../sensor.js';
import { PANEL_SETTING, type UcRam } from './ram.js';

const POWER_OFF = 0x02;
const POWER_ON = 0x04;
const DEEP_SLEEP = 0x07;
const FIRST_PLANE = 0x10;
const DATA_STOP = 0x11;
const REFRESH = 0x12;
const SECOND_PLANE = 0x13;
const AUTO_SEQUENCE = 0x17;
const READ_TEMPERATURE = 0x40;
export const SENSOR = 0x41;
const READ_EXTERNAL_SENSOR = 0x43;
export const DATA_SETTING = 0x50;
export const LOW_POWER = 0x51;
export const REVISION = 0x70;
const STATUS = 0x71;
const MEASURE_VCOM = 0x80;
const READ_VCOM = 0x81;
const PARTIAL_IN = 0x91;
const PARTIAL_OUT = 0x92;
const CASCADE = 0xe0;
const LOW_POWER_LEVEL = 0xe4;

const CHECK_CODE = 0xa5;
const CHECK_CODE_THEN_SLEEP = 0xa7;
const POWER_ON_MS = 60;
const POWER_OFF_MS = 30;
export const MEASUREMENT_MS = 5;

const NOT_MEASURED = [0, 0];

export type Drawing = Waveform & { readonly border: number };

/** What the UC81xx, UC8159, JD796xx and Spectra command sets have in common. */
export abstract class UcChip extends Chip {
  readonly maxReadHz = 6_600_000;
  readonly busyWhileAsleep = false;
  protected readonly registers: Registers;
  /** The VCOM that the value 0 stands for. Each step is 50 mV lower. */
  protected abstract readonly vcomZeroVolts: number;
  protected abstract readonly vcomSenseSeconds: readonly number[];
  #measuredVcom = 0;
  #measuredTemperature = NOT_MEASURED;

  constructor(
    around: Surroundings,
    commands: CommandTable,
    defaults: RegisterValues,
    protected readonly rams: readonly [UcRam, ...UcRam[]],
  ) {
    super(around, commands);
    this.registers = new Registers({ [LOW_POWER_LEVEL]: [3], ...defaults });
  }

  /** What a refresh would do now, or nothing if the chip has no waveform. */
  protected abstract drawing(): Drawing | undefined;
  protected abstract internalTemperature(): number[];

  protected afterRefresh?(): void;

  /** The chips that are listening. */
  protected get chosen(): readonly UcRam[] {
    return this.rams;
  }

  protected restoreDefaults(): void {
    this.registers.reset();
    for (const ram of this.rams) ram.reset();
    this.#measuredVcom = 0;
    this.#measuredTemperature = NOT_MEASURED;
    this.highVoltage = false;
  }

  protected forgetRam(): void {
    for (const { first, second } of this.rams) {
      first.forget(this.around.noise);
      second?.forget(this.around.noise);
    }
  }

  protected store(code: number, index: number, byte: number): void {
    this.registers.set(code, index, byte);
    for (const ram of this.chosen) ram.store(code, index, byte);
  }

  protected writePixels(code: number, bytes: Uint8Array): boolean {
    const write = (ram: UcRam) =>
      ram.write(code === SECOND_PLANE && ram.second ? ram.second : ram.first, bytes);
    return !this.chosen.map(write).includes(false);
  }

  protected execute(code: number): void {
    const value = this.registers.byte(code);
    switch (code) {
      case PANEL_SETTING:
        if (!(value & 1)) this.restoreDefaults();
        else if (!(value & 2)) this.highVoltage = false;
        break;
      case POWER_ON:
        this.#powerOn();
        break;
      case POWER_OFF:
        this.#powerOff();
        break;
      case DEEP_SLEEP:
        if (value === CHECK_CODE) this.sleep(false);
        break;
      case FIRST_PLANE:
      case SECOND_PLANE:
        for (const ram of this.chosen) ram.rewind();
        break;
      case REFRESH:
        this.#display();
        break;
      case AUTO_SEQUENCE:
        this.#autoSequence(value);
        break;
      case READ_TEMPERATURE:
        this.#measureTemperature();
        break;
      case MEASURE_VCOM:
        if (value & 1) this.#measureVcom((value >> 4) & 3);
    }
  }

  protected answer(code: number, index: number): number | undefined {
    return this.#reply(code)[index];
  }

  #reply(code: number): readonly number[] {
    const [ram] = this.rams;
    switch (code) {
      case DATA_STOP:
        return [ram.isComplete ? 0x80 : 0];
      case READ_TEMPERATURE:
        return this.#measuredTemperature;
      case READ_EXTERNAL_SENSOR:
        return this.#externalSensor();
      case LOW_POWER:
        return [
          Number(this.around.supplyVolts >= (22 + (this.registers.byte(LOW_POWER_LEVEL) & 3)) / 10),
        ];
      case STATUS: {
        const i2cIdle = 0x10;
        const data = (ram.windowed ? 0x40 : 0) | (ram.isComplete ? 0x08 : 0);
        return [data | i2cIdle | (this.highVoltage ? 0x04 : 0x02) | (this.busy ? 0 : 0x01)];
      }
      case READ_VCOM:
        return [this.#measuredVcom];
      default:
        return [];
    }
  }

  /** Commands 91 and 92, on the chips where they mean this. */
  protected switchWindow(code: number): void {
    if (code === PARTIAL_IN || code === PARTIAL_OUT) this.rams[0].windowed = code === PARTIAL_IN;
  }

  /** The temperature in register `code`, if the chip has been told to go by it. */
  protected forcedTemperature(code: number): number {
    return this.registers.bit(CASCADE, 1) ? this.registers.byte(code) : 0;
  }

  /** The low four bits of command 41, in two's complement. */
  protected get sensorOffset(): number {
    return (this.registers.byte(SENSOR) << 28) >> 28;
  }

  /** An I²C bus with nothing on it reads as ones. */
  #externalSensor(): number[] {
    const celsius = this.around.externalTemperature;
    return celsius === undefined ? [0xff, 0xff] : temperatureBytes(celsius, 8);
  }

  #powerOn(): void {
    this.highVoltage = this.registers.bit(PANEL_SETTING, 1);
    this.work(POWER_ON_MS);
  }

  #powerOff(then?: () => void): void {
    this.work(POWER_OFF_MS, () => {
      this.highVoltage = false;
      then?.();
    });
  }

  #autoSequence(checkCode: number): void {
    if (checkCode !== CHECK_CODE && checkCode !== CHECK_CODE_THEN_SLEEP) return;
    this.#powerOn();
    this.#display();
    this.#powerOff(() => {
      if (checkCode === CHECK_CODE_THEN_SLEEP) this.sleep(false);
    });
  }

  #display(): void {
    const { report } = this.around;
    if (!this.highVoltage) {
      report('no-power', 'A refresh was started with the booster off.');
      return;
    }
    const drawing = this.drawing();
    if (!drawing) {
      report('no-waveform', 'A refresh was told to use tables that were never sent.');
      return;
    }
    const scans = this.rams.map((ram) => ram.scan());
    this.refresh({ ...drawing, scans }, drawing.mode, () => this.afterRefresh?.());
  }

  /** Until this ends, a read gets the measurement before it. */
  #measureTemperature(): void {
    const external = this.registers.bit(SENSOR, 7);
    this.work(MEASUREMENT_MS, () => {
      this.#measuredTemperature = external ? this.#externalSensor() : this.internalTemperature();
    });
  }

  #measureVcom(duration: number): void {
    if (!this.highVoltage) {
      this.around.report('no-power', 'VCOM was measured with the booster off.');
      return;
    }
    this.work(1000 * (this.vcomSenseSeconds[duration] ?? 0), () => {
      this.#measuredVcom = Math.round((this.vcomZeroVolts - GLASS_VCOM_VOLTS) / 0.05);
    });
  }
}
