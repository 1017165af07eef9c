import { Plane } from '../../glass/plane.js';
import { KEEP } from '../../glass/shades.js';
import type { Surroundings } from '../chip.js';
import { colourCodes, perNibble } from './colour-codes.js';
import { temperatureBytes } from '../sensor.js';
import { uc8159Commands } from './commands.js';
import { glassLayout, PANEL_SETTING, UcRam, type UcLayout } from './ram.js';
import { DATA_SETTING, REVISION, UcChip, type Drawing } from './ultrachip.js';

const IMAGE_PROCESS = 0x13;
const BLACK_TABLE = 0x21;
const WHITE_TABLE = 0x22;
const FLASH_ACCESS = 0x65;
const IMAGE_PROCESS_MS = 5;

/** The UC8159: a nibble for each pixel, and waveforms in a flash chip beside it. */
export class Uc8159Chip extends UcChip {
  protected readonly resetMs = 1;
  protected readonly vcomZeroVolts = 0;
  protected readonly vcomSenseSeconds = [3, 5, 8, 10];

  constructor(around: Surroundings) {
    const layout: UcLayout = {
      ...glassLayout(around.panel, 2),
      ram: [640, 480],
      resolutions: [
        [640, 480],
        [600, 450],
        [640, 448],
        [600, 448],
      ],
      movable: false,
    };
    const defaults = { [PANEL_SETTING]: [0x0f], [DATA_SETTING]: [0xf7] };
    const ram = new UcRam(new Plane(...layout.ram, 4), undefined, layout, defaults);
    super(around, uc8159Commands(), defaults, [ram]);
  }

  protected override execute(code: number): void {
    super.execute(code);
    this.switchWindow(code);
    if (code === IMAGE_PROCESS && this.registers.bit(code, 4)) {
      this.work(IMAGE_PROCESS_MS);
    } else if (code === FLASH_ACCESS && this.registers.bit(code, 0)) {
      this.around.report(
        'irreversible',
        'Command 65 (flash access) opened the waveform flash, where a stray command can erase it.',
      );
    }
  }

  protected override answer(code: number, index: number): number | undefined {
    return code === REVISION ? this.around.otp.subarray(0, 2)[index] : super.answer(code, index);
  }

  protected internalTemperature(): number[] {
    return temperatureBytes(this.around.temperature, 2);
  }

  protected drawing(): Drawing | undefined {
    const { registers } = this;
    const inks = this.around.panel.palette.length;
    // The seven-colour panels' drivers set this bit and send no tables.
    const fromHost = inks <= 3 && registers.bit(PANEL_SETTING, 5);
    if (fromHost && !(registers.isSet(BLACK_TABLE) && registers.isSet(WHITE_TABLE)))
      return undefined;
    const inversion = registers.bit(DATA_SETTING, 4) ? 0 : 3;
    const codes = colourCodes(inks);
    const border = (registers.byte(DATA_SETTING) >> 5) ^ inversion;
    return {
      effects: perNibble(codes.map((_, code) => codes[code ^ inversion] ?? KEEP)),
      mode: 'full',
      border: border === 7 ? KEEP : (codes[border] ?? KEEP),
    };
  }
}
