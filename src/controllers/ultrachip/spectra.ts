// The six- and seven-ink chips. With no datasheet, names follow related chips and Waveshare's drivers.
import { command } from '../../core/program.js';
import type { Family } from '../family.js';
import { celsiusFrom } from '../registers.js';
import { COMMANDS, undocumented } from './commands.js';
import { streamLayout } from './layout.js';
import { STATUS, temperatureRead, ULTRACHIP } from './shared.js';

/** What programs the related chips is refused here too. */
const PROGRAMMING = {
  programMode: 0x90,
  activateProgram: 0x91,
  programModeAlternative: 0xa0,
  activateProgramAlternative: 0xa1,
};

export const SPECTRA: Family = {
  ...ULTRACHIP,
  commands: {
    ...COMMANDS,
    booster1: 0x05,
    booster3: 0x08,
    imageProcess: 0x13,
    status: STATUS,
    cascade: 0xe0,
    forceTemperature: 0xe6,
    ...undocumented(0x84, 0x86, 0xaa),
    ...undocumented(0x74, 0xa4, 0xa5, 0xb0, 0xb1, 0xb6, 0xb7, 0xf0),
    ...PROGRAMMING,
  },
  isIrreversible: (name) => name in PROGRAMMING,
  layout: streamLayout(),
  statusRead: () => undefined,
  temperature: temperatureRead(celsiusFrom(0)),
  wiring: { ...ULTRACHIP.wiring, carry: (byte) => [command(COMMANDS.writeData, [byte])] },
};
