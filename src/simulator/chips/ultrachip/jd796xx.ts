import { Plane } from '../../glass/plane.js';
import { KEEP } from '../../glass/shades.js';
import type { Surroundings } from '../chip.js';
import { colourCodes, perNibble } from './colour-codes.js';
import { LOWEST_FAST_TEMPERATURE, temperatureBytes } from '../sensor.js';
import { colourCommands, jd79667Commands } from './commands.js';
import { glassLayout, PANEL_SETTING, UcRam, type UcLayout } from './ram.js';
import { DATA_SETTING, REVISION, SENSOR, UcChip, type Drawing } from './ultrachip.js';

const PARTIAL_WINDOW = 0x83;
const READ_MTP = 0x92;
const SECOND_REVISION = 0x9e;
const READ_RESERVED_MTP = 0x9f;
const CHOOSE_CHIP = 0xa2;
const LOAD_WAVEFORM = 0xa5;
const FORCE_TEMPERATURE = 0xe6;
const LOAD_MS = 10;

function layoutOf({ panel, quirks }: Surroundings): UcLayout {
  const layout = {
    ...glassLayout(panel, 4),
    addressBytes: quirks.addressBytes ?? 4,
    windowCommand: PARTIAL_WINDOW,
  };
  if (panel.chip !== 'JD79667') return layout;
  return {
    ...layout,
    ram: [200, 384],
    resolutions: [
      [200, 384],
      [184, 384],
      [168, 384],
      [200, 200],
    ],
  };
}

/** The JD79667, and the other four-, six- and seven-colour chips, which follow its commands. */
export class Jd796xxChip extends UcChip {
  protected readonly resetMs = 10;
  protected readonly vcomZeroVolts = 0;
  protected readonly vcomSenseSeconds = [5, 10, 15, 20];

  constructor(around: Surroundings) {
    const { chip, palette } = around.panel;
    const isPair = around.panel.bonding.dual ?? false;
    const layout = layoutOf(around);
    const defaults = { [PANEL_SETTING]: [0x0f, 0x09], [DATA_SETTING]: [0x97] };
    const ram = () =>
      new UcRam(new Plane(...layout.ram, palette.length > 4 ? 4 : 2), undefined, layout, defaults);
    const commands =
      chip === 'JD79667' ? jd79667Commands() : colourCommands(layout.addressBytes, isPair);
    super(around, commands, defaults, isPair ? [ram(), ram()] : [ram()]);
  }

  /** Command A2 chooses the left chip with 2, the right one with 1, and both with 0. */
  protected override get chosen(): readonly UcRam[] {
    const choice = this.registers.byte(CHOOSE_CHIP);
    return this.rams.filter((_, chip) => choice === 0 || choice === 2 - chip);
  }

  protected override store(code: number, index: number, byte: number): void {
    // The datasheet has this command work only after power-on.
    if (code !== SENSOR || this.highVoltage) super.store(code, index, byte);
  }

  protected override execute(code: number): void {
    super.execute(code);
    if (code === LOAD_WAVEFORM) this.work(LOAD_MS);
    if (code !== PARTIAL_WINDOW) return;
    for (const ram of this.chosen) ram.windowed = this.registers.bit(PARTIAL_WINDOW, 0, 8);
  }

  protected override answer(code: number, index: number): number | undefined {
    const { otp } = this.around;
    switch (code) {
      case REVISION:
        return [0x03, 0x02, 0x01][index];
      case SECOND_REVISION:
        return [0x01][index];
      case READ_MTP:
        return index && otp[index - 1];
      case READ_RESERVED_MTP:
        return index && otp.subarray(0x16f7, 0x175b)[index - 1];
      default:
        return super.answer(code, index);
    }
  }

  protected internalTemperature(): number[] {
    const quarter = this.registers.bit(SENSOR, 4) ? 0.25 : 0;
    return temperatureBytes(this.around.temperature + this.sensorOffset / 2 + quarter, 4);
  }

  protected drawing(): Drawing {
    const inks = this.around.panel.palette.length;
    const codes = colourCodes(Math.max(inks, 4));
    const isInverted = !this.registers.bit(DATA_SETTING, 4);
    const effects = isInverted ? codes.toReversed() : codes;
    const border = this.registers.byte(DATA_SETTING) >> 5;
    return {
      effects: inks > 4 ? perNibble(effects) : effects,
      mode: this.forcedTemperature(FORCE_TEMPERATURE) >= LOWEST_FAST_TEMPERATURE ? 'fast' : 'full',
      border: codes[isInverted ? 4 - border : border] ?? KEEP,
    };
  }
}
