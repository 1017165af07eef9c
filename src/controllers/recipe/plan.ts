import { EpaperError } from '../../core/errors.js';
import type { InkImage, Rect } from '../../core/image.js';
import { paletteFor, solidImage, type Mode, type Panel } from '../../core/panel.js';
import { command, isCommand, waitForIdle, waitForRefresh } from '../../core/program.js';
import type { Instruction, Plane } from '../../core/recipe.js';
import { familyOf } from '../families.js';
import type { RefreshPlan, Steps } from '../family.js';
import { assertReversible } from '../irreversible.js';
import { geometryOf } from './geometry.js';
import { compileInstruction, parseOpcode } from './instruction.js';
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
  const geometry = geometryOf(panel, recipe, mode === 'partial' ? frame.window : undefined);
  const compile = (lines: readonly Instruction[] = []) =>
    lines.map((line) => compileInstruction(panel, line, geometry.words));
  const white = paletteFor(panel, mode).findIndex((ink) => ink.name === 'white');

  function writePlane(plane: Plane): Steps {
    const { codes, bits = 1 } = plane;
    const layout = geometry.layoutOf(plane);
    const source = plane.previous ? previous : image;
    const pixels = packPlane(source, layout, codes, bits, codes[white] ?? 0);
    // Two chips need two sets of addresses, so their recipes spell them out.
    const addressing = panel.bonding.dual ? [] : layout.addressing;
    return [
      ...compile(plane.before),
      ...addressing,
      command(parseOpcode(panel, plane.command), pixels),
    ];
  }

  const expectedMs = panel.refreshMs[mode] ?? panel.refreshMs.full;
  return {
    load: [
      ...compile(recipe.init),
      ...recipe.planes.flatMap(writePlane),
      ...compile(recipe.beforeRefresh),
    ],
    refresh: [...compile([recipe.refresh]), waitForRefresh(panel.busyLevel, expectedMs)],
    powerDown: compile(recipe.powerDown),
  };
}

/** The plan that draws one ink all over, for when only its other steps matter. */
export function blankPlan(panel: Panel, mode: Mode = 'full'): RefreshPlan {
  const image = solidImage(panel, 'white', paletteFor(panel, mode));
  return planRefresh(panel, { mode, image });
}

/** The panel's power-down, for when its high voltage may be on without a refresh to end it. */
export function idlePowerDown(panel: Panel): Steps {
  const { words } = geometryOf(panel, panel.recipes.full);
  const steps = panel.recipes.full.powerDown.map((line) => compileInstruction(panel, line, words));
  const { powerOff } = familyOf(panel).commands;
  if (powerOff !== undefined && !steps.some((step) => isCommand(step, powerOff))) {
    steps.unshift(command(powerOff), waitForIdle(panel.busyLevel, POWER_OFF_MS));
  }
  assertReversible(panel, steps);
  return steps;
}
