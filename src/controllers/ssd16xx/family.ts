// Solomon Systech's SSD16xx, and the IL38xx that came before them.
import { command } from '../../core/program.js';
import type { Family } from '../family.js';
import { read } from '../registers.js';
import { chipOf } from './chips.js';
import { COMMANDS, PLANE_COMMANDS, PROGRAMMING } from './commands.js';
import { layout } from './layout.js';
import { ANALOG_OFF, ANALOG_ON, READS, temperature } from './reads.js';
import { applySettings } from './settings.js';
import { WINDOWS } from './windows.js';

export const SSD16XX: Family = {
  commands: COMMANDS,
  planeCommands: PLANE_COMMANDS,
  isIrreversible: (name) => name in PROGRAMMING,
  busyLevel: 1,
  sleep: { key: 0x01, mask: 0x01, holdsBusy: true },
  maxBitsPerPixel: 1,
  layout,
  windows: WINDOWS,
  statusRead: (chip) => (chipOf(chip).hasReads ? read(COMMANDS.status, 1) : undefined),
  temperature,
  wiring: {
    pulse: COMMANDS.softReset,
    powerOn: ANALOG_ON,
    powerOff: ANALOG_OFF,
    carry: (byte, chip) => [
      command(COMMANDS.rowCounter, [byte, 0].slice(0, chipOf(chip).rowBytes)),
    ],
    rewritten: [COMMANDS.rowCounter, COMMANDS.rowRange],
    // Halved, the first is the soft reset.
    halved: [COMMANDS.writeBlackRam, COMMANDS.writeRedRam],
  },
  datasheet: { chip: 'SSD1680', reads: READS, apply: applySettings },
};
