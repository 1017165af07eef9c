// A miswired chip runs a picture's bytes as commands. Where it cannot be read, only BUSY tells.
import type { Panel } from '../core/panel.js';
import { command, isCommand, waitForIdle, type Program, type WaitStep } from '../core/program.js';
import { controllersWith, familyOf } from './families.js';
import { isHarmlessOn } from './irreversible.js';
import { geometryOf } from './recipe/geometry.js';
import { compileInstruction } from './recipe/instruction.js';
import { datasheetOf } from './settings.js';

export interface WiringCheck {
  /** Does nothing on sound wiring. A chip that misreads it goes busy, which fails its wait. */
  readonly test: Program;
  /** The like, but inert however it is read. If the chip goes busy now, the test proves nothing. */
  readonly control: Program;
  /** What is wrong if the test fails, and the next step. */
  readonly fault: string;
}

/** Drivers look at BUSY from 1 ms after a command. */
function stillIdle({ busyLevel }: Panel): WaitStep {
  return { ...waitForIdle(busyLevel, 0), graceMs: 1, timeoutMs: 0 };
}

/** With DC stuck low, a data byte is taken for a command. */
export function dcCheck(panel: Panel): WiringCheck {
  const { carry, pulse } = familyOf(panel).wiring;
  const carrying = (byte: number) => carry(byte, panel.chip).toSpliced(1, 0, stillIdle(panel));
  const fault = 'The panel takes data for commands. Check that DC is wired to the right pin.';
  return { test: carrying(pulse), control: carrying(0), fault };
}

/**
 * A chip switched to 3-wire takes the first nine bits of a burst for a command. They are sent to a
 * register that `load` sets. `restore` gives it the value back that it had after `sent`.
 */
export function threeWireCheck(panel: Panel, load: Program, sent: Program) {
  const { rewritten, pulse } = familyOf(panel).wiring;
  const size = load.find((step) => isCommand(step, rewritten[0]))?.data.length ?? 0;
  const code = rewritten[size > 1 ? 0 : 1];
  const burst = (first: number): Program => [
    command(code, [first, ...Array<number>(Math.max(size, 2) - 1).fill(0)]),
    stillIdle(panel),
  ];
  return {
    test: burst(pulse >> 1),
    control: burst(0),
    restore: sent.filter((step) => isCommand(step, code)).slice(-1),
    fault:
      "The panel's interface switch (BS) is at 3-wire. Set it to 4-wire, or turn on 3-wire SPI (threeWire: true).",
  };
}

/** A chip switched to 4-wire drops the last bit of a 9-bit word, and so halves each opcode. */
export function fourWireCheck(panel: Panel): WiringCheck {
  const [test, control] = familyOf(panel).wiring.halved;
  return {
    test: [command(test), stillIdle(panel)],
    control: [command(control), stillIdle(panel)],
    fault:
      "The panel's interface switch (BS) is at 4-wire. Set it to 3-wire, or turn off 3-wire SPI (threeWire: false).",
  };
}

/** Whether no picture for this panel can do harm when it is run as commands. */
export function hasHarmlessPixels(panel: Panel): boolean {
  const { harmlessPixels = [] } = familyOf(panel).wiring;
  const planes = Object.values(panel.recipes).flatMap((recipe) => recipe.planes);
  return planes.every(({ codes }) => codes.every((code) => harmlessPixels.includes(code)));
}

/** The steps of `load` up to its first BUSY pulse and the wait for its end, if it has one. */
export function untilPulse(panel: Panel, load: Program): Program {
  const { pulse } = familyOf(panel).wiring;
  const at = load.findIndex(
    (step, index) => isCommand(step, pulse) && load[index + 1]?.op === 'wait',
  );
  return at < 0 ? [] : load.slice(0, at + 2);
}

export function hasPixels(panel: Panel, steps: Program): boolean {
  const planes = Object.values(familyOf(panel).planeCommands);
  return steps.some((step) => isCommand(step, ...planes));
}

/** The steps, failing with `no-response` unless their last wait sees BUSY active. */
export function requiringPulse(steps: Program): Program {
  const last = steps.at(-1);
  return last?.op === 'wait' ? steps.with(-1, { ...last, mustStart: true }) : steps;
}

/**
 * Turns on the high voltage of a chip that has just been reset. Only a datasheet shows that its
 * defaults will do, so any other chip is first configured as its vendor does it.
 */
export function powerOnSteps(panel: Panel): Program {
  const { wiring, busyLevel } = familyOf(panel);
  if (datasheetOf(panel)) return wiring.powerOn;
  const { init, beforeRefresh = [] } = panel.recipes.full;
  const { words } = geometryOf(panel, panel.recipes.full);
  const steps = [...init, ...beforeRefresh].map((line) => compileInstruction(panel, line, words));
  const end = steps.findIndex((step) => isCommand(step, wiring.powerOn[0].code));
  const configuration = steps
    .slice(0, end < 0 ? undefined : end)
    // The wrong panel may be chosen.
    .filter((step) => isHarmlessOn(controllersWith(busyLevel), step));
  return [...configuration, ...wiring.powerOn];
}
