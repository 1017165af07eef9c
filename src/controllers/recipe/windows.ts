// A partial refresh for a chip that was kept awake, and so holds the glass's picture in RAM.
import type { InkImage, Rect } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import { command, waitForRefresh } from '../../core/program.js';
import type { Instruction, Recipe } from '../../core/recipe.js';
import { familyOf } from '../families.js';
import type { RefreshPlan, Steps } from '../family.js';
import { confinesRefresh, geometryOf, type PlaneWrite } from './geometry.js';
import { compileLines, opcodeOf, parseOpcode, sentTo } from './instruction.js';
import { cropped, ramWindow } from './layout.js';
import { pixelCommand, planeSetUp } from './plan.js';

export interface WindowsPlan extends RefreshPlan {
  /**
   * Follows the refresh, and writes the windows to every plane. Some chips swap their planes after a
   * refresh and some do not, so only then is it certain that both hold the new picture.
   */
  readonly writeAgain: Steps;
}

/** The partial recipe as a chip that is awake needs it. */
function awakeRecipe({ recipes: { partial } }: Panel): Recipe | undefined {
  if (!partial?.whileAwake) return partial;
  const planes = partial.planes.filter((plane) => !plane.previous);
  return {
    ...partial,
    init: [...partial.init, ...partial.whileAwake],
    planes: planes.map((plane) => ({ ...plane, before: [] })),
  };
}

/** Whether the chip drives only the pixels that changed, and not all that it is told to refresh. */
function comparesPictures({ recipes }: Panel): boolean {
  return recipes.partial?.planes.some((plane) => plane.previous) ?? false;
}

/** Whether the panel has a partial refresh, and its recipe shows how its chip takes a window. */
export function takesWindows(panel: Panel): boolean {
  const [recipe, { windows }] = [awakeRecipe(panel), familyOf(panel)];
  if (!recipe || !windows || !(comparesPictures(panel) || confinesRefresh(panel, recipe))) {
    return false;
  }
  const { words, writes } = geometryOf(panel, recipe);
  const compile = (lines?: readonly Instruction[]) => compileLines(panel, lines, words);
  const [init, powerDown] = [compile(recipe.init), compile(recipe.powerDown)];
  // A recipe may leave it to deep sleep to end the high voltage, with or without a refresh before.
  const leavesPowerOn = (refresh: Steps) =>
    windows.leavesPowerOn?.([...init, ...compile(recipe.beforeRefresh), ...refresh, ...powerDown]);
  if (leavesPowerOn([]) || leavesPowerOn(compile([recipe.refresh]))) return false;
  return writes.every((write) => {
    const setUp = [...init, ...planeSetUp(panel, write, words)];
    const pixels = command(parseOpcode(panel, write.plane.command));
    return windows.write(panel, setUp, { x: 0, y: 0, width: 8, height: 1 }, pixels);
  });
}

export function boundingBox(parts: readonly Rect[]): Rect {
  const [x, y] = [Math.min(...parts.map(({ x }) => x)), Math.min(...parts.map(({ y }) => y))];
  const right = Math.max(...parts.map((part) => part.x + part.width));
  const bottom = Math.max(...parts.map((part) => part.y + part.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** Only for a panel that `takesWindows`. `changed` is one or more parts of the picture. */
export function planWindows(panel: Panel, image: InkImage, changed: readonly Rect[]): WindowsPlan {
  const [recipe, { windows }] = [awakeRecipe(panel), familyOf(panel)];
  if (!recipe || !windows) throw new TypeError(`${panel.id} takes no windows.`);
  const box = boundingBox(changed);
  const parts = comparesPictures(panel) ? changed : [box];
  const { words } = geometryOf(panel, recipe, box);
  const { writes } = geometryOf(panel, recipe);
  const compile = (lines?: readonly Instruction[]) => compileLines(panel, lines, words);
  const isAmong = (codes: readonly number[], line = 'wait') =>
    codes.includes(opcodeOf(panel, line) ?? NaN);

  // The init is sent again, as GxEPD2 does where a chip needs it, since a power-down alters registers.
  const wipesRam = (line: Instruction, at: number) =>
    isAmong(windows.wipeRam, opcodeOf(panel, line) === undefined ? recipe.init[at - 1] : line);
  const init = recipe.init.filter((line, at) => !wipesRam(line, at));
  const choosesWindow = (line: Instruction) => isAmong(windows.chooseWindow, line);

  const writeParts = (write: PlaneWrite): Steps => {
    const setUp = [...compile(init), ...planeSetUp(panel, write, words)];
    const steps = parts.flatMap((part) => {
      const window = ramWindow(write.layout, part);
      if (!window) return [];
      const layout = cropped(write.layout, window);
      const pixels = pixelCommand(panel, 'partial', { ...write, layout }, image);
      return sentTo(panel, write.chips, windows.write(panel, setUp, window, pixels) ?? []);
    });
    const before = compileLines(panel, write.plane.before, words, write.chips);
    return steps.length > 0 ? [...before, ...steps] : [];
  };

  const expectedMs = panel.refreshMs.partial ?? panel.refreshMs.full;
  return {
    load: [
      ...compile(init.filter((line) => !choosesWindow(line))),
      ...writes.filter(({ plane }) => !plane.previous).flatMap(writeParts),
      ...compile(init.filter(choosesWindow)),
      ...compile(recipe.beforeRefresh),
    ],
    refresh: [...compile([recipe.refresh]), waitForRefresh(panel.busyLevel, expectedMs)],
    writeAgain: writes.flatMap(writeParts),
    powerDown: compile(recipe.powerDown),
  };
}
