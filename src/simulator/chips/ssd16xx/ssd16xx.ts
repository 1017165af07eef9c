import type { Plane } from '../../glass/plane.js';
import { playTables, type Effect, type Waveform } from '../../glass/waveform.js';
import { Chip, GLASS_VCOM_VOLTS, LOWEST_FAST_TEMPERATURE, temperatureBytes } from '../chip.js';
import type { Surroundings } from '../chip.js';
import { takes, type CommandTable } from '../commands.js';
import { ramCommands, ssd16xxCommands, type Ssd16xxCommand } from './commands.js';
import { modelOf, type Ssd16xxModel } from './models.js';
import { Ssd16xxRam } from './ram.js';

/** The bits of update control 2. */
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
/** The forced temperature under which OTP holds a four-grey waveform. */
const GREY_TEMPERATURE = 90;
const FOR_OTHER_CHIP = takes('for the other chip', 0);

function commandsOf(model: Ssd16xxModel, { panel, isSecond }: Surroundings): CommandTable {
  const commands = { ...ssd16xxCommands(model), ...ramCommands(model) };
  if (!panel.bonding.dual) return commands;
  const rows = Object.entries(ramCommands(model)).flatMap(([code, command]) => [
    [Number(code), isSecond ? FOR_OTHER_CHIP : command] as const,
    [Number(code) | 0x80, isSecond ? command : FOR_OTHER_CHIP] as const,
  ]);
  return { ...commands, ...Object.fromEntries(rows) };
}

/** The SSD1680 and its kin. A pixel uses table 2 x bit(26) + bit(24). */
export class Ssd16xxChip extends Chip<Ssd16xxCommand> {
  readonly maxReadHz = 2_500_000;
  protected readonly busyWhileAsleep = true;
  protected readonly resetMs = 1;
  protected readonly planes: readonly Plane[];
  readonly #model: Ssd16xxModel;
  readonly #ram: Ssd16xxRam;
  #waveform: Waveform | 'from-host' | undefined;
  #temperatureForced = false;
  #supplyLow = false;

  constructor(around: Surroundings) {
    const model = modelOf(around);
    const { sources, gates } = model;
    const last = (count: number) => [(count - 1) & 0xff, (count - 1) >> 8];
    super(around, commandsOf(model, around), {
      'driver output': last(gates),
      'data entry mode': [0x03],
      'X window': model.pixelAddresses ? [0, 0, ...last(sources)] : [0, (sources - 1) >> 3],
      'Y window': model.byteRows ? [0, gates - 1] : [0, 0, ...last(gates)],
      'temperature sensor': [0x48],
      'write temperature': NO_TEMPERATURE,
      'update control 2': [0xff],
      'VCOM sense duration': [0x09],
      border: [0xc0],
    });
    this.#model = model;
    this.#ram = new Ssd16xxRam(model, this.registers);
    this.planes = [this.#ram.blackWhite, this.#ram.red];
  }

  protected override isForOtherChip(name: string): boolean {
    return name === FOR_OTHER_CHIP.name;
  }

  protected override restoreDefaults(): void {
    super.restoreDefaults();
    this.#ram.follow();
    this.#waveform = undefined;
    this.#temperatureForced = this.#supplyLow = false;
  }

  protected override store(name: Ssd16xxCommand, index: number, byte: number): void {
    super.store(name, index, byte);
    this.#ram.follow(name);
  }

  protected writePixels(name: Ssd16xxCommand, bytes: Uint8Array): boolean {
    return this.#ram.write(name === 'write red RAM' ? this.#ram.red : this.#ram.blackWhite, bytes);
  }

  protected execute(name: Ssd16xxCommand): void {
    const value = this.registers.byte(name);
    switch (name) {
      case 'deep sleep':
        if (value & 3) this.sleep((value & 3) === 1);
        break;
      case 'software reset':
        this.restoreDefaults();
        this.work(SHORT_TASK_MS);
        break;
      case 'high voltage detection':
      case 'supply detection':
      case 'sense VCOM':
        this.#measure(name, value);
        break;
      case 'write to external sensor':
        this.work(SHORT_TASK_MS);
        break;
      case 'write temperature':
        this.#temperatureForced = true;
        break;
      case 'master activation':
        this.#activate();
        break;
      case 'load waveform':
        this.#waveform = this.#otpWaveform(false);
        this.work(SHORT_TASK_MS);
        break;
      case 'write waveform':
        this.#waveform = 'from-host';
        break;
      case 'fill red RAM':
      case 'fill black/white RAM':
        this.#ram.fill(name === 'fill red RAM' ? this.#ram.red : this.#ram.blackWhite, value);
        this.work(SHORT_TASK_MS);
    }
  }

  protected answer(name: Ssd16xxCommand): Iterable<number | undefined> {
    const { registers } = this;
    switch (name) {
      case 'read status':
        if (this.#model.hasNoStatus) return [];
        return [0x01 | (this.busy ? 0x04 : 0) | (this.#supplyLow ? 0x10 : 0)];
      case 'read temperature':
        return registers.bytes('write temperature');
      case 'read RAM':
        return this.#ram.read(this.#ram[registers.bit('RAM to read', 0) ? 'red' : 'blackWhite']);
      case 'read display options':
        return Array.from({ length: 10 }, (_, at) =>
          registers.byte('display options', at),
        ).toSpliced(1, 0, registers.byte('VCOM'));
      case 'read user id':
        return registers.isSet('user id')
          ? registers.bytes('user id')
          : this.around.otp.slice(0, 10);
      default:
        return [];
    }
  }

  #measure(name: Ssd16xxCommand, value: number): void {
    if (!this.highVoltage) {
      this.around.report('no-power', `The command "${name}" needs the analog block on.`);
    } else if (name === 'sense VCOM') {
      this.work(1000 * (1 + (this.registers.byte('VCOM sense duration') & 0x0f)), () => {
        this.registers.set('VCOM', 0, Math.round(GLASS_VCOM_VOLTS / -0.025));
      });
    } else {
      const lowestVolts = (19 + (value & 7)) / 10;
      if (name === 'supply detection') this.#supplyLow = this.around.supplyVolts < lowestVolts;
      this.work(SHORT_TASK_MS);
    }
  }

  #activate(): void {
    const has = (bit: number) => this.registers.bit('update control 2', bit);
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
    const isInternal = this.registers.byte('temperature sensor') === 0x80;
    const celsius = isInternal ? temperature : externalTemperature;
    const bytes = celsius === undefined ? NO_TEMPERATURE : temperatureBytes(celsius, 16);
    bytes.forEach((byte, index) => this.registers.set('write temperature', index, byte));
    this.#temperatureForced = false;
  }

  #otpWaveform(differential: boolean): Waveform {
    const { panel, quirks } = this.around;
    const celsius = (this.registers.byte('write temperature') << 24) >> 24;
    const forced = this.#temperatureForced ? celsius : 0;
    const mode = forced >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full';
    const hasRed = panel.palette.length > 2;
    if (differential && (!hasRed || quirks.partialInOtp)) {
      return { effects: ['keep', 'white', 'black', 'keep'], mode: 'partial' };
    }
    if (hasRed) return { effects: ['black', 'white', 'red', 'red'], mode };
    if (forced === GREY_TEMPERATURE && panel.greyPalette && !quirks.noGreysInOtp) {
      return { effects: ['white', 'light-grey', 'dark-grey', 'black'], mode: 'grey4' };
    }
    return { effects: ['black', 'white', 'black', 'white'], mode };
  }

  #display(differential: boolean): void {
    const { registers, around } = this;
    if (!this.highVoltage) {
      around.report('no-power', 'A refresh was started with the analog block off.');
      return;
    }
    if (!this.#waveform) {
      around.report('no-waveform', 'A refresh was started with no waveform loaded.');
      return;
    }
    const table = (index: number) => this.#model.tables(registers.bytes('write waveform'), index);
    const { effects, mode } =
      this.#waveform === 'from-host'
        ? (around.quirks.hostWaveform ??
          playTables([0, 1, 2, 3].map(table), around.panel.palette.length > 2))
        : this.#waveform;
    const { swapsPlanes = registers.bit('display options', 6, 5) } = around.variations;
    const pingPong = differential && swapsPlanes;
    const refresh = {
      scan: this.#ram.scan(around),
      effects: withRamOptions(effects, registers.byte('update control 1')),
      border: borderEffect(effects, registers.byte('border')),
    };
    this.refresh(refresh, mode, () => {
      if (pingPong || this.#model.alternatesPlanes) this.#ram.red.swap(this.#ram.blackWhite);
    });
  }
}

/** Update control 1 can read either plane as 0 (option 4) or inverted (option 8). */
function withRamOptions(effects: readonly Effect[], options: number): Effect[] {
  const seen = (bit: number, option: number) => (option & 4 ? 0 : bit ^ ((option >> 3) & 1));
  return effects.map(
    (_, value) => effects[2 * seen(value >> 1, options >> 4) + seen(value & 1, options)] ?? 'keep',
  );
}

/** The border follows one of the tables, is held at a level, or is left alone. */
function borderEffect(effects: readonly Effect[], setting: number): Effect {
  const fixedLevel = (['keep', 'black', 'white'] as const)[(setting >> 4) & 3];
  return [effects[setting & 3], fixedLevel][setting >> 6] ?? 'keep';
}
