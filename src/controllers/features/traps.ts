// A miswired chip runs a picture's bytes as commands. Where it cannot be read, only BUSY tells.
import type { Panel } from '../../core/panel.js';
import { command, waitForIdle, type CommandStep, type Program } from '../../core/program.js';
import { SSD16XX, UC81XX } from '../commands/index.js';

export interface Trap {
  /** Does nothing on sound wiring. A chip that misreads it goes busy, which fails its wait. */
  readonly bait: Program;
  /** The like, but inert however it is read. A chip that goes busy now proves nothing. */
  readonly control: Program;
  /** What is wrong if the trap springs, and the next step. */
  readonly fault: string;
}

/** Drivers look at BUSY from 1 ms after a command. */
const REACTION_MS = 1;

function stillIdle({ busyLevel }: Panel) {
  return { ...waitForIdle(busyLevel, 0), graceMs: REACTION_MS, timeoutMs: 0 };
}

/** A harmless command that makes the chip busy. */
function pulsing(panel: Panel): number {
  return (panel.controller === 'ssd16xx' ? SSD16XX.softReset : UC81XX.powerOn).code;
}

function carrying(panel: Panel, byte: number): Program {
  const idle = stillIdle(panel);
  if (panel.controller === 'ssd16xx') {
    const row = panel.chip === 'IL3895' ? [] : [0];
    return [command(SSD16XX.rowCounter.code, [byte, ...row]), idle];
  }
  const { selectSensor, writeData } = UC81XX;
  if (panel.controller === 'spectra') return [command(writeData.code, [byte]), idle];
  // As data, this is a temperature offset, which is put back to its default at once.
  return [command(selectSensor.code, [byte]), idle, command(selectSensor.code, [0])];
}

/** With DC stuck low, a data byte is taken for a command. */
export function dcTrap(panel: Panel): Trap {
  return {
    bait: carrying(panel, pulsing(panel)),
    control: carrying(panel, 0),
    fault: 'The panel takes data for commands. Check that DC is wired to the right pin.',
  };
}

/** However they are cut, the pixel codes 0, 3 and 4 spell neither a refresh nor the flash bypass. */
export function isHarmlessAsCommands({ controller, recipes }: Panel): boolean {
  const codes = Object.values(recipes).flatMap(({ planes }) => planes.flatMap((one) => one.codes));
  return controller === 'uc8159' && codes.every((code) => [0, 3, 4].includes(code));
}

/**
 * A chip switched to 3-wire takes the first nine bits of a burst for a command. They are sent to a
 * register that `load` sets. `restore` gives it the value back that it had after `sent`.
 */
export function threeWireTrap(
  panel: Panel,
  load: Program,
  sent: Program,
): Trap & { restore: Program } {
  const writes = (steps: Program, code: number) =>
    steps.filter((step): step is CommandStep => step.op === 'command' && step.code === code);
  const [preferred, otherwise] =
    panel.controller === 'ssd16xx'
      ? [SSD16XX.rowCounter, SSD16XX.rowRange]
      : [UC81XX.resolution, UC81XX.writeData];
  const size = writes(load, preferred.code)[0]?.data.length ?? 0;
  const { code } = size > 1 ? preferred : otherwise;
  const burst = (first: number): Program => [
    command(code, [first, ...Array<number>(Math.max(size, 2) - 1).fill(0)]),
    stillIdle(panel),
  ];
  return {
    bait: burst(pulsing(panel) >> 1),
    control: burst(0),
    restore: writes(sent, code).slice(-1),
    fault:
      "The panel's interface switch (BS) is at 3-wire. Set it to 4-wire, or turn on 3-wire SPI (threeWire: true).",
  };
}

/** A chip switched to 4-wire drops the last bit of a 9-bit word, and so halves each opcode. */
export function fourWireTrap(panel: Panel): Trap {
  // Halved, the baits are the soft reset and the temperature's measurement.
  const [bait, control] =
    panel.controller === 'ssd16xx'
      ? [SSD16XX.writeBlackRam, SSD16XX.writeRedRam]
      : [UC81XX.readVcom, UC81XX.revision];
  return {
    bait: [command(bait.code), stillIdle(panel)],
    control: [command(control.code), stillIdle(panel)],
    fault:
      "The panel's interface switch (BS) is at 4-wire. Set it to 3-wire, or turn off 3-wire SPI (threeWire: false).",
  };
}
