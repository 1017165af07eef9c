import { LOWEST_FAST_TEMPERATURE, temperatureBytes, type Surroundings } from '../chip.js';
import { undocumented } from '../commands.js';
import { colourCommands, JD79667_COMMANDS, type UltraChipCommand } from './commands.js';
import { colourCodes, UltraChip, type Drawing, type UltraChipModel } from './ultrachip.js';

const LOAD_MS = 10;

/** The chips that differ from the usual one, which is known from its drivers alone. */
const MODELS: Readonly<Record<string, Partial<UltraChipModel>>> = {
  JD79667: {
    commands: JD79667_COMMANDS,
    // With bit 3 the waveform sets the rate, which is taken to be the default.
    frameRate: (setting = 2) => [12.5, 25, 50, 65, 75, 85, 100, 120][setting & 0x0f] ?? 50,
    sensorNeedsPower: false,
    ram: [200, 384],
    // prettier-ignore
    resolutions: [[200, 384], [184, 384], [168, 384], [200, 200]],
  },
  // The 13.3-inch panel's chips have no name but the glass's.
  EL133UF1: {
    commands: {
      ...colourCommands(4, false),
      ...undocumented({ 0x05: 2, 0x06: 2, 0x74: 9, 0xa4: 9, 0xa5: 3, 0xb1: 1, 0xb7: 1, 0xf0: 6 }),
    },
    rowsInLine: 2,
  },
};

/** The JD79667, and the other four-, six- and seven-colour chips, which follow its commands. */
export class Jd796xxChip extends UltraChip {
  protected override readonly resetMs = 10;

  constructor(around: Surroundings) {
    const { chip, palette, bonding } = around.panel;
    const { addressBytes = 4 } = around.quirks;
    super(around, {
      commands: colourCommands(addressBytes, bonding.dual ?? false),
      defaults: { 'panel setting': [0x0f, 0x09], 'data interval': [0x97] },
      revision: [0x03, 0x02, 0x01],
      vcomSenseSeconds: [5, 10, 15, 20],
      bits: [palette.length > 4 ? 4 : 2],
      addressBytes,
      bank: 4,
      ...MODELS[chip],
    });
  }

  /** Command A2 chooses the first chip with 2, the second with 1, and both with 0. */
  protected override isForOtherChip(name: UltraChipCommand): boolean {
    const choice = this.registers.byte('choose chip');
    const { isSecond, quirks } = this.around;
    const own = isSecond === (quirks.swappedChips ?? false) ? 2 : 1;
    // One booster supplies both: GxEPD2 switches on only one chip.
    return name !== 'choose chip' && name !== 'power on' && choice !== 0 && choice !== own;
  }

  protected override store(name: UltraChipCommand, index: number, byte: number): void {
    // The datasheet has this command work only after power-on.
    if (name !== 'temperature sensor' || this.highVoltage) super.store(name, index, byte);
  }

  protected override execute(name: UltraChipCommand): void {
    super.execute(name);
    if (name === 'load waveform') this.work(LOAD_MS);
    if (name === 'partial window') this.ram.windowed = this.registers.bit(name, 0, 8);
  }

  protected override answer(name: UltraChipCommand): Iterable<number> {
    const { otp } = this.around;
    if (name === 'second revision') return [0x01];
    if (name === 'read MTP') return [0, ...otp];
    if (name === 'read reserved MTP') return [0, ...otp.subarray(0x16f7, 0x175b)];
    return super.answer(name);
  }

  protected internalTemperature(offset: number): number[] {
    const quarter = this.registers.bit('temperature sensor', 4) ? 0.25 : 0;
    return temperatureBytes(this.around.temperature + offset / 2 + quarter, 4);
  }

  protected drawing(): Drawing {
    const inks = this.around.panel.palette.length;
    // Black-and-white glass has the four codes of the UC8159's greys.
    const codes = inks === 2 ? colourCodes(2).slice(0, 4) : colourCodes(Math.max(inks, 4));
    const isInverted = !this.registers.bit('data interval', 4);
    const effects = isInverted ? codes.toReversed() : codes;
    const border = this.registers.byte('data interval') >> 5;
    return {
      // A nibble's top bit is ignored.
      effects: inks > 4 ? [...effects, ...effects] : effects,
      mode: this.forcedTemperature >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full',
      border: codes[isInverted ? 4 - border : border] ?? 'keep',
    };
  }
}
