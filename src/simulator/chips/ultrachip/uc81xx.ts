import type { Panel } from '../../../core/panel.js';
import { Plane } from '../../glass/plane.js';
import { BLACK, DARK_GREY, KEEP, LIGHT_GREY, RED, WHITE } from '../../glass/shades.js';
import { playTables, type Waveform } from '../../glass/waveform.js';
import type { Surroundings } from '../chip.js';
import { LOWEST_FAST_TEMPERATURE, temperatureBytes } from '../sensor.js';
import { sevenByteRows, sixByteRows } from '../waveform-tables.js';
import { uc8151Commands, uc81xxDifferences } from './commands.js';
import { glassLayout, PANEL_SETTING, UcRam, type UcLayout } from './ram.js';
import {
  DATA_SETTING,
  LOW_POWER,
  MEASUREMENT_MS,
  REVISION,
  UcChip,
  type Drawing,
} from './ultrachip.js';

const POWER_ON_MEASURE = 0x05;
const FIRST_TABLE = 0x21;
const READ_OTP = 0xa2;
const FORCE_TEMPERATURE = 0xe5;

/** Tables 21 to 24. In three-colour mode the last three are for red, white and black. */
const WHITE_TO_WHITE = 0;
const BLACK_TO_WHITE = 1;
const WHITE_TO_BLACK = 2;
const BLACK_TO_BLACK = 3;
const FOR_RED = 1;
const FOR_WHITE = 2;
const FOR_BLACK = 3;
const NO_TABLE = -1;

function layoutOf(panel: Panel): UcLayout {
  const layout = glassLayout(panel, 8);
  if (panel.chip === 'UC8175') return { ...layout, addressBytes: 2 };
  if (panel.chip === 'IL91874' || panel.width > 255) return layout;
  if (!panel.chip.startsWith('UC8151')) return { ...layout, addressBytes: 3 };
  return {
    ...layout,
    addressBytes: 3,
    ram: [160, 296],
    resolutions: [
      [96, 230],
      [96, 252],
      [128, 296],
      [160, 296],
    ],
  };
}

/** The UC8151 and its kin: two planes, whose bits together pick a waveform table. */
export class Uc81xxChip extends UcChip {
  protected readonly resetMs = 1;
  protected readonly vcomZeroVolts = -0.1;
  protected readonly vcomSenseSeconds = [3, 5, 8, 10];
  readonly #chip: string;

  constructor(around: Surroundings) {
    const { panel, quirks } = around;
    const layout = layoutOf(panel);
    const defaults = {
      [PANEL_SETTING]: [0x0f],
      [DATA_SETTING]: panel.chip === 'UC8179' ? [0x31, 0x07] : [0xd7],
      ...quirks.defaults,
    };
    const first = new Plane(...layout.ram, panel.chip === 'IL0376F' ? 2 : 1);
    const ram = new UcRam(first, new Plane(...layout.ram, 1), layout, defaults);
    const commands = { ...uc8151Commands(layout.addressBytes), ...uc81xxDifferences(panel.chip) };
    super(around, commands, defaults, [ram]);
    this.#chip = panel.chip;
  }

  protected override execute(code: number): void {
    super.execute(code);
    this.switchWindow(code);
    if (code === LOW_POWER || code === POWER_ON_MEASURE) this.work(MEASUREMENT_MS);
  }

  protected override answer(code: number, index: number): number | undefined {
    const otp = this.around.otp.subarray(0, this.#chip === 'UC8179' ? 0x1800 : 0x1000);
    if (code === READ_OTP) return index && otp[index - 1];
    if (code === LOW_POWER && this.busy) return 0;
    if (code === REVISION) {
      // Bytes of OTP that name the waveform, then the chip's own revision.
      const uc8179 = [...otp.subarray(0xbdd, 0xbe3), 0x0c];
      return (this.#chip === 'UC8179' ? uc8179 : [otp[1], this.#chip === 'UC8151D' ? 0x0d : 0])[
        index
      ];
    }
    return super.answer(code, index);
  }

  protected internalTemperature(): number[] {
    return temperatureBytes(this.around.temperature + this.sensorOffset, 1);
  }

  protected drawing(): Drawing | undefined {
    if (this.#chip === 'IL0376F') return this.#twoBitDrawing();
    const tables = [0, 1, 2, 3].map((value) => this.#tableFor(value & 1, value >> 1));
    const fromHost = this.registers.bit(PANEL_SETTING, 5);
    const isMissing = (table: number) =>
      table !== NO_TABLE && !this.registers.isSet(FIRST_TABLE + table);
    if (fromHost && tables.some(isMissing)) return undefined;
    const waveform = fromHost ? this.#hostWaveform() : this.#otpWaveform();
    const effects = tables.map((table) => waveform.effects[table] ?? KEEP);
    const plainMode = waveform.mode === 'partial' ? 'full' : waveform.mode;
    const mode = effects.includes(KEEP) ? 'partial' : plainMode;
    return { effects, mode, border: waveform.effects[this.#borderTable()] ?? KEEP };
  }

  /** GxEPD2 never writes the old plane of the UC8151 or UC8176, so they must swap their planes. */
  protected override afterRefresh(): void {
    const [ram] = this.rams;
    if (!this.#isMonochrome) return;
    if (this.#chip !== 'UC8179') ram.swap();
    else if (ram.second && this.registers.bit(DATA_SETTING, 3)) ram.first.copy(ram.second);
  }

  get #isMonochrome(): boolean {
    return this.registers.bit(PANEL_SETTING, 4);
  }

  /** The two DDX bits. */
  get #polarity(): number {
    return (this.registers.byte(DATA_SETTING) >> (this.#chip === 'UC8179' ? 0 : 4)) & 3;
  }

  #tableFor(first: number, second: number): number {
    const white = this.#polarity & 1;
    const highBit = this.#polarity >> 1;
    if (this.#chip === 'UC8175') {
      if (highBit && first === second) return NO_TABLE;
      return second === white ? FOR_WHITE : FOR_BLACK;
    }
    if (!this.#isMonochrome) {
      if (second !== highBit) return FOR_RED;
      return first === white ? FOR_WHITE : FOR_BLACK;
    }
    const ignoresOld = highBit && this.#chip !== 'UC8151';
    const wasWhite = ignoresOld ? second !== white : first === white;
    if (second === white) return wasWhite ? WHITE_TO_WHITE : BLACK_TO_WHITE;
    return wasWhite ? WHITE_TO_BLACK : BLACK_TO_BLACK;
  }

  #borderTable(): number {
    const setting = this.registers.byte(DATA_SETTING);
    if (this.#chip === 'UC8179' && setting & 0x80) return NO_TABLE;
    const choice = (setting >> (this.#chip === 'UC8179' ? 4 : 6)) & 3;
    const tables = this.#isMonochrome
      ? [NO_TABLE, BLACK_TO_WHITE, WHITE_TO_BLACK, NO_TABLE]
      : [NO_TABLE, FOR_RED, FOR_WHITE, FOR_BLACK];
    return tables[this.#polarity & 1 ? 3 - choice : choice] ?? NO_TABLE;
  }

  #hostWaveform(): Waveform {
    const layout = this.#chip === 'UC8253' ? sevenByteRows : sixByteRows;
    const tables = [0, 1, 2, 3].map((table) =>
      layout(this.registers.bytes(FIRST_TABLE + table), table),
    );
    return playTables(tables, this.around.panel.palette.length > 2);
  }

  #otpWaveform(): Waveform {
    const { panel, quirks } = this.around;
    const forced = this.forcedTemperature(FORCE_TEMPERATURE);
    const mode = forced >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full';
    if (panel.palette.length > 2) return { effects: [WHITE, RED, WHITE, BLACK], mode };
    if (forced === quirks.greyTemperature) {
      return { effects: [WHITE, LIGHT_GREY, DARK_GREY, BLACK], mode: 'grey4' };
    }
    if (forced === quirks.partialTemperature) {
      return { effects: [KEEP, WHITE, BLACK, KEEP], mode: 'partial' };
    }
    return { effects: [WHITE, WHITE, BLACK, BLACK], mode };
  }

  /** Two bits of grey, and 0 for red. No source gives its tables' layout, so they are trusted. */
  #twoBitDrawing(): Drawing | undefined {
    if (!this.registers.isSet(FIRST_TABLE)) return undefined;
    const effects = [RED, RED, RED, RED, BLACK, DARK_GREY, LIGHT_GREY, WHITE];
    return { effects, mode: 'full', border: KEEP };
  }
}
