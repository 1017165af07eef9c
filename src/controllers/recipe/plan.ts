import { EpaperError } from '../../core/errors.js';
import type { InkImage, Rect } from '../../core/image.js';
import { paletteFor, solidImage, type Mode, type Panel } from '../../core/panel.js';
import { command, isCommand, waitForIdle, waitForRefresh } from '../../core/program.js';
import type { Instruction } from '../../core/recipe.js';
import { familyOf } from '../families.js';
import type { RefreshPlan, Steps } from '../family.js';
import { assertReversible } from '../irreversible.js';
import { geometryOf, type PlaneWrite } from './geometry.js';
import { compileLines, parseOpcode, sentTo, type Words } from './instruction.js';
import { packPlane } from './pack.js';

const POWER_OFF_MS = 250;

export interface Frame {
  readonly mode: Mode;
  /** In the panel's native size, indexing the mode's palette. */
  readonly image: InkImage;
  /** What the glass holds. `partial` needs it. */
  readonly previous?: InkImage | undefined;
  /** With `partial`: nothing outside it has changed, so a chip with windows may send less. */
  readonly window?: Rect | undefined;
}

export function unsupportedMode({ name, modes }: Panel, mode: string): EpaperError {
  const message = `${name} has no "${mode}" mode. Use one of: auto, ${modes.join(', ')}.`;
  return new EpaperError('unsupported', message);
}

/** The steps that put a picture on a panel. Pure: it touches no device. */
export function planRefresh(panel: Panel, frame: Frame): RefreshPlan {
  const { mode, image, previous = image } = frame;
  const recipe = panel.recipes[mode];
  if (!recipe) throw unsupportedMode(panel, mode);
  const { words, writes } = geometryOf(
    panel,
    recipe,
    mode === 'partial' ? frame.window : undefined,
  );
  const compile = (lines?: readonly Instruction[]) => compileLines(panel, lines, words);
  const planes = writes.map((write) => {
    const pixels = pixelCommand(panel, mode, write, write.plane.previous ? previous : image);
    return [...planeSetUp(panel, write, words), ...sentTo(panel, write.chips, [pixels])];
  });
  const expectedMs = panel.refreshMs[mode] ?? panel.refreshMs.full;
  const ahead = [...planes, compile(recipe.beforeRefresh)];
  const secondPass = writes.findIndex(({ plane }) => plane.secondPass);
  const within = secondPass < 0 ? [] : ahead.splice(secondPass).flat();
  return {
    load: [...compile(recipe.init), ...ahead.flat()],
    refresh: [...within, ...compile([recipe.refresh]), waitForRefresh(panel.busyLevel, expectedMs)],
    powerDown: compile(recipe.powerDown),
  };
}

/** What is sent ahead of a plane's pixels. */
export function planeSetUp(panel: Panel, { plane, layout, chips }: PlaneWrite, words: Words) {
  // Two chips on one select need two sets of addresses, so their recipes spell them out.
  const addressing = sentTo(panel, chips, panel.bonding.dual ? [] : layout.addressing);
  return [...compileLines(panel, plane.before, words, chips), ...addressing];
}

export function pixelCommand(panel: Panel, mode: Mode, write: PlaneWrite, image: InkImage) {
  const { codes, bits = 1, command: name } = write.plane;
  const white = paletteFor(panel, mode).findIndex((ink) => ink.name === 'white');
  const pixels = packPlane(image, write.layout, codes, bits, codes[white] ?? 0);
  return command(parseOpcode(panel, name), pixels);
}

/** The plan that draws one ink all over, for when only its other steps matter. */
export function blankPlan(panel: Panel, mode: Mode = 'full'): RefreshPlan {
  const image = solidImage(panel, 'white', paletteFor(panel, mode));
  return planRefresh(panel, { mode, image });
}

/** The panel's power-down, for when its high voltage may be on without a refresh to end it. */
export function idlePowerDown(panel: Panel): Steps {
  const { words } = geometryOf(panel, panel.recipes.full);
  const steps = [...compileLines(panel, panel.recipes.full.powerDown, words)];
  const { powerOff } = familyOf(panel).commands;
  if (powerOff !== undefined && !steps.some((step) => isCommand(step, powerOff))) {
    const off = [command(powerOff), waitForIdle(panel.busyLevel, POWER_OFF_MS)];
    steps.unshift(...sentTo(panel, 'both', off));
  }
  assertReversible(panel, steps);
  return steps;
}
