import type { Mode } from '../../../core/panel.js';
import type { Plane } from '../../glass/plane.js';
import type { Effect, Waveform } from '../../glass/waveform.js';
import { Chip, GLASS_VCOM_VOLTS, temperatureBytes, type Surroundings } from '../chip.js';
import type { CommandTable, RegisterValues } from '../commands.js';
import type { UltraChipCommand } from './commands.js';
import { UltraChipRam, type RamLayout } from './ram.js';

const CHECK_CODE = 0xa5;
const CHECK_CODE_THEN_SLEEP = 0xa7;
const POWER_ON_MS = 60;
const POWER_OFF_MS = 30;
export const MEASUREMENT_MS = 5;

const NOT_MEASURED = [0, 0];
/** No source says what an unpowered sensor gives. This is outside every panel's range. */
const UNPOWERED_SENSOR = temperatureBytes(-40, 1);

export type Drawing = Waveform & { readonly border: Effect };

/** What sets one of these chips apart, other than how it draws. */
export interface UltraChipModel extends RamLayout {
  readonly commands: CommandTable;
  readonly defaults: RegisterValues<UltraChipCommand>;
  readonly revision: readonly number[];
  /** The VCOM that the value 0 stands for, if not 0 V. Each step is 50 mV lower. */
  readonly vcomZeroVolts?: number;
  readonly vcomSenseSeconds?: readonly number[];
  /** The frame rate in Hz for a value of command 30, or for none, where a datasheet gives it. */
  readonly frameRate?: (setting?: number) => number;
  /** Whether the temperature is wrong before power-on. Left out where no datasheet says. */
  readonly sensorNeedsPower?: boolean;
}

/** The UC8151's and UC8159's frame rate: a multiplier in bits 5-3, and a divider in bits 2-0. */
export function pllFrameRate(setting = 0x3c): number {
  return (200 * ((setting >> 3) & 7 || 7)) / (7 * (setting & 7 || 7));
}

/** The shade of each pixel code, which depends on the waveforms that go with the glass. */
export function colourCodes(inks: number): Effect[] {
  if (inks <= 3) return ['black', 'dark-grey', 'light-grey', 'white', 'red', 'red', 'red', 'red'];
  if (inks === 4) return ['black', 'white', 'yellow', 'red'];
  if (inks <= 6) return ['black', 'white', 'yellow', 'red', 'keep', 'blue', 'green', 'keep'];
  return ['black', 'white', 'green', 'blue', 'red', 'yellow', 'orange', 'white'];
}

/** What the UC81xx, UC8159, JD796xx and Spectra command sets have in common. */
export abstract class UltraChip extends Chip<UltraChipCommand> {
  readonly maxReadHz = 6_600_000;
  protected readonly busyWhileAsleep = false;
  protected readonly resetMs: number = 1;
  protected readonly planes: readonly Plane[];
  protected readonly ram: UltraChipRam;
  #measuredVcom = 0;
  #measuredTemperature = NOT_MEASURED;

  constructor(
    around: Surroundings,
    private readonly model: UltraChipModel,
  ) {
    super(around, model.commands, { 'low-power level': [3], ...model.defaults });
    this.ram = new UltraChipRam(around.panel, model, this.registers);
    this.planes = [this.ram.first, this.ram.second].filter((plane) => plane !== undefined);
  }

  /** What a refresh would do now, or nothing if the chip has no waveform. */
  protected abstract drawing(): Drawing | undefined;
  /** `offset` is the low four bits of the sensor's register, in two's complement. */
  protected abstract internalTemperature(offset: number): number[];
  protected afterRefresh?(): void;

  protected override restoreDefaults(): void {
    super.restoreDefaults();
    this.ram.windowed = false;
    this.#measuredVcom = 0;
    this.#measuredTemperature = NOT_MEASURED;
  }

  protected writePixels(name: UltraChipCommand, bytes: Uint8Array): boolean {
    const { first, second = first } = this.ram;
    return this.ram.write(name === 'data transmission' ? first : second, bytes);
  }

  protected execute(name: UltraChipCommand): void {
    const value = this.registers.byte(name);
    switch (name) {
      case 'panel setting':
        if (!(value & 1)) this.restoreDefaults();
        else if (!(value & 2)) this.highVoltage = false;
        break;
      case 'power on':
        this.#powerOn();
        break;
      case 'power off':
        this.#powerOff(false);
        break;
      case 'deep sleep':
        if (value === CHECK_CODE) this.sleep(false);
        break;
      case 'data transmission':
      case 'data transmission 2':
        this.ram.written = 0;
        break;
      case 'partial in':
      case 'partial out':
        this.ram.windowed = name === 'partial in';
        break;
      case 'refresh':
        this.#display();
        break;
      case 'auto sequence':
        if (value !== CHECK_CODE && value !== CHECK_CODE_THEN_SLEEP) break;
        this.#powerOn();
        this.#display();
        this.#powerOff(value === CHECK_CODE_THEN_SLEEP);
        break;
      case 'read temperature':
        this.#measureTemperature();
        break;
      case 'measure VCOM':
        if (value & 1) this.#measureVcom((value >> 4) & 3);
    }
  }

  protected answer(name: UltraChipCommand): Iterable<number> {
    const { ram, registers, around } = this;
    switch (name) {
      case 'data stop':
        return [ram.isComplete ? 0x80 : 0];
      case 'read temperature':
        return this.#measuredTemperature;
      case 'read external sensor':
        return this.#externalSensor();
      case 'low-power detection':
        return [Number(around.supplyVolts >= (22 + (registers.byte('low-power level') & 3)) / 10)];
      case 'status': {
        const i2cIdle = 0x10;
        const data = (ram.windowed ? 0x40 : 0) | (ram.isComplete ? 0x08 : 0);
        return [data | i2cIdle | (this.highVoltage ? 0x04 : 0x02) | (this.busy ? 0 : 0x01)];
      }
      case 'revision':
        return this.model.revision;
      case 'read VCOM':
        return [this.#measuredVcom];
      default:
        return [];
    }
  }

  /** A waveform is counted in frames, and `refreshMs` goes with the rate of the panel's recipe. */
  protected override slowdown(mode: Mode): number {
    const { frameRate } = this.model;
    if (!frameRate) return 1;
    const { recipes } = this.around.panel;
    const { init, beforeRefresh = [] } = recipes[mode] ?? recipes.full;
    const lines = [...init, ...beforeRefresh].join('\n');
    const usual = [...lines.matchAll(/^(?:frameRate|0x30)\W+(?:0x)?(\w\w)/gm)].at(-1)?.[1];
    const usualHz = frameRate(usual === undefined ? undefined : parseInt(usual, 16));
    return usualHz / frameRate(this.registers.bytes('frame rate')[0]);
  }

  /** The forced temperature, if the chip has been told to go by it. */
  protected get forcedTemperature(): number {
    return this.registers.bit('cascade setting', 1) ? this.registers.byte('force temperature') : 0;
  }

  /** An I²C bus with nothing on it reads as ones. */
  #externalSensor(): number[] {
    const celsius = this.around.externalTemperature;
    return celsius === undefined ? [0xff, 0xff] : temperatureBytes(celsius, 8);
  }

  #powerOn(): void {
    this.highVoltage = this.registers.bit('panel setting', 1);
    this.work(POWER_ON_MS);
  }

  #powerOff(thenSleep: boolean): void {
    this.work(POWER_OFF_MS, () => {
      this.highVoltage = false;
      if (thenSleep) this.sleep(false);
    });
  }

  #display(): void {
    const drawing = this.drawing();
    if (!this.highVoltage) {
      this.around.report('no-power', 'A refresh was started with the booster off.');
    } else if (!drawing) {
      this.around.report('no-waveform', 'A refresh was told to use tables that were never sent.');
    } else {
      this.refresh({ ...drawing, scan: this.ram.scan() }, drawing.mode, () =>
        this.afterRefresh?.(),
      );
    }
  }

  /** Until this ends, a read gets the measurement before it. */
  #measureTemperature(): void {
    const setting = this.registers.byte('temperature sensor');
    const { sensorNeedsPower = this.around.variations.temperatureNeedsPower } = this.model;
    const bytes =
      setting & 0x80 ? this.#externalSensor() : this.internalTemperature((setting << 28) >> 28);
    const result = sensorNeedsPower && !this.highVoltage ? UNPOWERED_SENSOR : bytes;
    this.work(MEASUREMENT_MS, () => (this.#measuredTemperature = result));
  }

  #measureVcom(duration: number): void {
    if (!this.highVoltage) {
      this.around.report('no-power', 'VCOM was measured with the booster off.');
      return;
    }
    const { vcomZeroVolts = 0, vcomSenseSeconds = [3, 5, 8, 10] } = this.model;
    this.work(1000 * (vcomSenseSeconds[duration] ?? 0), () => {
      this.#measuredVcom = Math.round((vcomZeroVolts - GLASS_VCOM_VOLTS) / 0.05);
    });
  }
}
