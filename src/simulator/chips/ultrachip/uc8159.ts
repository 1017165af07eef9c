import { temperatureBytes, type Surroundings } from '../chip.js';
import { UC8159_COMMANDS, type UltraChipCommand } from './commands.js';
import { colourCodes, pllFrameRate, UltraChip, type Drawing } from './ultrachip.js';

const IMAGE_PROCESS_MS = 5;

/** The UC8159: a nibble for each pixel, and waveforms in a flash chip beside it. */
export class Uc8159Chip extends UltraChip {
  constructor(around: Surroundings) {
    super(around, {
      commands: UC8159_COMMANDS,
      defaults: { 'panel setting': [0x0f], 'data interval': [0xf7] },
      revision: [...around.otp.subarray(0, 2)],
      frameRate: pllFrameRate,
      sensorNeedsPower: false,
      bits: [4],
      addressBytes: 4,
      bank: 2,
      ram: [640, 480],
      // prettier-ignore
      resolutions: [[640, 480], [600, 450], [640, 448], [600, 448]],
    });
  }

  protected override execute(name: UltraChipCommand): void {
    super.execute(name);
    if (name === 'image process' && this.registers.bit(name, 4)) {
      this.work(IMAGE_PROCESS_MS);
    } else if (name === 'flash access' && this.registers.bit(name, 0)) {
      this.around.report(
        'irreversible',
        'Command 65 (flash access) opened the waveform flash, where a stray command can erase it.',
      );
    }
  }

  protected internalTemperature(): number[] {
    return temperatureBytes(this.around.temperature, 2);
  }

  protected drawing(): Drawing | undefined {
    const { registers } = this;
    const inks = this.around.panel.palette.length;
    // The seven-colour panels' drivers set this bit and send no tables.
    const fromHost = inks <= 3 && registers.bit('panel setting', 5);
    if (fromHost && !(registers.isSet('table 21') && registers.isSet('table 22'))) return undefined;
    const inversion = registers.bit('data interval', 4) ? 0 : 3;
    const codes = colourCodes(inks);
    const effects = codes.map((_, code) => codes[code ^ inversion] ?? 'keep');
    const border = (registers.byte('data interval') >> 5) ^ inversion;
    return {
      // A nibble's top bit is ignored.
      effects: [...effects, ...effects],
      mode: 'full',
      border: border === 7 ? 'keep' : (codes[border] ?? 'keep'),
    };
  }
}
