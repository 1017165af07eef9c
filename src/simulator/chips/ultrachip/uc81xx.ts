import { playTables, type Waveform } from '../../glass/waveform.js';
import { LOWEST_FAST_TEMPERATURE, temperatureBytes, type Surroundings } from '../chip.js';
import { sixByteRows } from '../waveform-tables.js';
import { uc8151Commands, type UltraChipCommand } from './commands.js';
import { UC81XX_MODELS, type Uc81xxModel } from './uc81xx-models.js';
import { MEASUREMENT_MS, UltraChip, type Drawing } from './ultrachip.js';

/** Tables 21 to 24. In three-colour mode the last three are for red, white and black. */
const [WHITE_TO_WHITE, BLACK_TO_WHITE, WHITE_TO_BLACK, BLACK_TO_BLACK] = [0, 1, 2, 3];
const [NO_TABLE, FOR_RED, FOR_WHITE, FOR_BLACK] = [-1, 1, 2, 3];

/** The forced temperatures under which OTP holds these waveforms. */
const GREY_TEMPERATURE = 95;
const PARTIAL_TEMPERATURE = 110;

/** The UC8151 and its kin: two planes, whose bits together pick a waveform table. */
export class Uc81xxChip extends UltraChip {
  readonly #model: Uc81xxModel;

  constructor(around: Surroundings) {
    const { panel, otp } = around;
    const named = UC81XX_MODELS[panel.chip] ?? {};
    // Glass too wide for the chip that a custom panel names must be on one of its kin.
    const model = named.ram && panel.width > 255 ? {} : named;
    const { addressBytes = panel.width > 255 ? 4 : 3, revision } = model;
    super(around, {
      bits: [1, 1],
      bank: 8,
      vcomZeroVolts: -0.1,
      ...model,
      addressBytes,
      commands: { ...uc8151Commands(addressBytes), ...model.commands },
      defaults: { 'panel setting': [0x0f], 'data interval': [0xd7], ...model.defaults },
      revision: [...otp.subarray(...(revision?.otp ?? [1, 2])), revision?.chip ?? 0],
    });
    this.#model = model;
  }

  protected override execute(name: UltraChipCommand): void {
    super.execute(name);
    if (name === 'low-power detection' || name === 'power on measure') this.work(MEASUREMENT_MS);
  }

  protected override answer(name: UltraChipCommand): Iterable<number> {
    const { otpBytes = 0x1000 } = this.#model;
    if (name === 'read OTP') return [0, ...this.around.otp.subarray(0, otpBytes)];
    return name === 'low-power detection' && this.busy ? [0] : super.answer(name);
  }

  protected internalTemperature(offset: number): number[] {
    return temperatureBytes(this.around.temperature + offset, 1);
  }

  protected drawing(): Drawing | undefined {
    if (this.ram.first.bitsPerPixel === 2) return this.#twoBitDrawing();
    const tables = [0, 1, 2, 3].map((value) => this.#tableFor(value & 1, value >> 1));
    const fromHost = this.registers.bit('panel setting', 5);
    const isMissing = (table: number) =>
      table !== NO_TABLE && !this.registers.isSet(`table ${21 + table}`);
    if (fromHost && tables.some(isMissing)) return undefined;
    const waveform = fromHost ? this.#hostWaveform() : this.#otpWaveform();
    const effects = tables.map((table) => waveform.effects[table] ?? 'keep');
    const plainMode = waveform.mode === 'partial' ? 'full' : waveform.mode;
    const mode = effects.includes('keep') || this.ram.windowed ? 'partial' : plainMode;
    return { effects, mode, border: waveform.effects[this.#borderTable()] ?? 'keep' };
  }

  /** GxEPD2 never writes the old plane of the UC8151 or UC8176, so they must swap their planes. */
  protected override afterRefresh(): void {
    const { first, second } = this.ram;
    if (!second || !this.#isMonochrome) return;
    const { swapsPlanes = !this.#model.twoByteDataInterval } = this.around.variations;
    if (swapsPlanes) first.swap(second);
    else if (this.#model.twoByteDataInterval && this.registers.bit('data interval', 3))
      first.copy(second);
  }

  get #isMonochrome(): boolean {
    return this.registers.bit('panel setting', 4);
  }

  /** The two DDX bits. */
  get #polarity(): number {
    return (this.registers.byte('data interval') >> (this.#model.twoByteDataInterval ? 0 : 4)) & 3;
  }

  #tableFor(first: number, second: number): number {
    const white = this.#polarity & 1;
    const highBit = this.#polarity >> 1;
    if (this.#model.twoTables) {
      if (highBit && first === second) return NO_TABLE;
      return second === white ? FOR_WHITE : FOR_BLACK;
    }
    if (!this.#isMonochrome) {
      if (second !== highBit) return FOR_RED;
      return first === white ? FOR_WHITE : FOR_BLACK;
    }
    const ignoresOld = highBit && !this.#model.alwaysUsesOldPlane;
    const wasWhite = ignoresOld ? second !== white : first === white;
    if (second === white) return wasWhite ? WHITE_TO_WHITE : BLACK_TO_WHITE;
    return wasWhite ? WHITE_TO_BLACK : BLACK_TO_BLACK;
  }

  #borderTable(): number {
    const setting = this.registers.byte('data interval');
    if (this.#model.twoByteDataInterval && setting & 0x80) return NO_TABLE;
    const choice = (setting >> (this.#model.twoByteDataInterval ? 4 : 6)) & 3;
    const tables = this.#isMonochrome
      ? [NO_TABLE, BLACK_TO_WHITE, WHITE_TO_BLACK, NO_TABLE]
      : [NO_TABLE, FOR_RED, FOR_WHITE, FOR_BLACK];
    return tables[this.#polarity & 1 ? 3 - choice : choice] ?? NO_TABLE;
  }

  #hostWaveform(): Waveform {
    const layout = this.#model.tables ?? sixByteRows;
    const pulses = (table: number) => layout(this.registers.bytes(`table ${21 + table}`), table);
    return playTables([0, 1, 2, 3].map(pulses), this.around.panel.palette.length > 2);
  }

  #otpWaveform(): Waveform {
    const { panel, quirks } = this.around;
    const forced = this.forcedTemperature;
    const mode = forced >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full';
    if (this.#isMonochrome && forced === (quirks.partialTemperature ?? PARTIAL_TEMPERATURE)) {
      return { effects: ['keep', 'white', 'black', 'keep'], mode: 'partial' };
    }
    if (panel.palette.length > 2) return { effects: ['white', 'red', 'white', 'black'], mode };
    if (forced === GREY_TEMPERATURE && panel.greyPalette && !quirks.noGreysInOtp) {
      return { effects: ['white', 'light-grey', 'dark-grey', 'black'], mode: 'grey4' };
    }
    const third = this.#model.twoTables ? 'white' : 'black';
    return { effects: ['white', 'white', third, 'black'], mode };
  }

  /** Two bits of grey, and 0 for red. No source gives its tables' layout, so they are trusted. */
  #twoBitDrawing(): Drawing | undefined {
    if (!this.registers.isSet('table 21')) return undefined;
    const greys = ['black', 'dark-grey', 'light-grey', 'white'] as const;
    return { effects: ['red', 'red', 'red', 'red', ...greys], mode: 'full', border: 'keep' };
  }
}
