import { EpaperError } from '../core/errors.js';
import type { InkImage } from '../core/image.js';
import { paletteFor, type Mode, type Panel } from '../core/panel.js';
import { command, waitForRefresh, type PowerDownStep } from '../core/program.js';
import type { Instruction, Plane } from '../core/recipe.js';
import { geometryOf } from './geometry.js';
import { compileInstruction, parseOpcode } from './instruction.js';
import { packPlane } from './pack.js';
import type { RefreshPlan, RefreshRequest } from './plan.js';

export { assertReversible, commandSet, isDeepSleep } from './commands/index.js';

function checked(panel: Panel, mode: Mode, image: InkImage | undefined): InkImage {
  const { width, height } = panel;
  if (!image) {
    throw new EpaperError(
      'bad-argument',
      'A partial refresh needs the picture that the glass holds. Do a full refresh first.',
    );
  }
  if (image.width !== width || image.height !== height || image.inks.length !== width * height) {
    throw new EpaperError(
      'bad-argument',
      `The picture is ${image.width}×${image.height} with ${image.inks.length} pixels, but ${panel.name} is ${width}×${height}. Fit it with prepare().`,
    );
  }
  const count = paletteFor(panel, mode).length;
  // Indexed, since an iterator is ten times slower on its first run, which is on the main thread.
  for (let at = 0; at < image.inks.length; at++) {
    const ink = image.inks[at] ?? 0;
    if (ink < count) continue;
    throw new EpaperError(
      'bad-argument',
      `The picture uses ink ${ink}, but ${panel.name} has inks 0 to ${count - 1} in ${mode} mode. Dither it to that mode's palette.`,
    );
  }
  return image;
}

/** The power-down of a full refresh, without the cost of packing a picture. */
export function planPowerDown(panel: Panel): readonly PowerDownStep[] {
  const recipe = panel.recipes.full;
  const { words } = geometryOf(panel, recipe);
  return recipe.powerDown.map((line) => compileInstruction(panel, line, words));
}

/** The steps that put a picture on a panel. Pure: it touches no device. */
export function planRefresh(panel: Panel, request: RefreshRequest): RefreshPlan {
  const { mode } = request;
  const recipe = panel.recipes[mode];
  if (!recipe) {
    throw new EpaperError(
      'unsupported',
      `${panel.name} has no ${mode} mode. Use one of: ${panel.modes.join(', ')}.`,
    );
  }
  const image = checked(panel, mode, request.image);
  const geometry = geometryOf(panel, recipe, mode === 'partial' ? request.window : undefined);
  const compile = (lines: readonly Instruction[] = []) =>
    lines.map((line) => compileInstruction(panel, line, geometry.words));
  const white = paletteFor(panel, mode).findIndex((ink) => ink.name === 'white');

  function writePlane(plane: Plane): PowerDownStep[] {
    const { codes, bits = 1 } = plane;
    const layout = geometry.layoutOf(plane);
    const source = plane.previous ? checked(panel, mode, request.previous) : image;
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
