// What the schema cannot say: that the parts of a definition fit each other.
import { familyOf, isDeepSleep } from '../controllers/index.js';
import { geometryOf } from '../controllers/recipe/geometry.js';
import { chipsOf, compileInstruction, parseOpcode } from '../controllers/recipe/instruction.js';
import { hexByte } from '../core/bytes.js';
import type { Palette } from '../core/image.js';
import { paletteFor, type Mode, type Panel } from '../core/panel.js';
import type { PowerDownStep } from '../core/program.js';
import type { Plane, Recipe } from '../core/recipe.js';
import { assertHarmless, linesOf } from './lines.js';
import { at, mistake } from './mistake.js';
import { MAX_OUTPUTS } from './schema.js';

const MAX_DELAYS_MS = 10_000;
const MAX_WAITS_MS = 60_000;
/** A bridge stores the power-down, in case the host falls silent. */
const MAX_POWER_DOWN_DATA = 8;

function checkPalette(path: string, palette: Palette): void {
  const names = palette.map((ink) => ink.name);
  const repeated = names.findIndex((name, index) => names.indexOf(name) < index);
  if (repeated >= 0) throw mistake(`${path}[${repeated}].name`, 'Give each ink its own name.');
  const missing = ['black', 'white'].find((name) => !names.includes(name));
  if (missing) throw mistake(path, `Name one of the inks "${missing}".`);
}

function checkPlane(panel: Panel, mode: Mode, path: string, plane: Plane): void {
  const { codes, bits = 1, columns } = plane;
  at(`${path}.command`, () => parseOpcode(panel, plane.command));
  const inks = paletteFor(panel, mode).length;
  if (codes.length !== inks) {
    throw mistake(
      `${path}.codes`,
      `Give one code for each of the ${inks} inks, not ${codes.length}.`,
    );
  }
  const large = codes.findIndex((code) => code >= 2 ** bits);
  if (large >= 0) {
    throw mistake(`${path}.codes[${large}]`, `Give a code below ${2 ** bits}, or more "bits".`);
  }
  const { maxBitsPerPixel } = familyOf(panel);
  if (bits > maxBitsPerPixel) {
    throw mistake(
      `${path}.bits`,
      `Give at most ${maxBitsPerPixel}, the bits that this RAM has for a pixel.`,
    );
  }
  if (plane.previous && mode !== 'partial') {
    throw mistake(
      `${path}.previous`,
      'Only the partial mode knows the old picture. Remove this field.',
    );
  }
  if (columns && (columns[1] === 0 || (columns[1] * bits) % 8 !== 0)) {
    throw mistake(`${path}.columns[1]`, `Give a multiple of ${8 / bits}, to fill whole bytes.`);
  }
}

function checkSteps(path: string, steps: readonly [string, PowerDownStep][]): void {
  let delays = 0;
  let waits = 0;
  for (const [line, step] of steps) {
    delays += step.op === 'delay' ? step.ms : 0;
    waits += step.op === 'wait' ? step.expectedMs : 0;
    if (delays > MAX_DELAYS_MS || waits > MAX_WAITS_MS) {
      throw mistake(
        line,
        `A recipe may delay for ${MAX_DELAYS_MS}ms and wait for ${MAX_WAITS_MS}ms in all. Shorten it.`,
      );
    }
    if (line === `${path}.refresh` && step.op !== 'command') {
      throw mistake(line, 'Give the command that starts the refresh.');
    }
  }
}

function checkPowerDown(panel: Panel, path: string, steps: readonly [string, PowerDownStep][]) {
  const { commands, sleep } = familyOf(panel);
  const { deepSleep, powerOn, powerOff } = commands;
  let [isSafe, isPowered, isAsleep] = [false, false, false];
  for (const [line, step] of steps) {
    // A sleeping chip may hold BUSY active, so even a wait would fail.
    if (isAsleep && step.op !== 'delay') {
      throw mistake(line, 'The chip is asleep by now. Make "deepSleep" the last of "powerDown".');
    }
    if (step.op !== 'command') continue;
    isAsleep = isDeepSleep(panel, step);
    if (step.code === deepSleep && !isAsleep) {
      throw mistake(line, `The chip ignores this. Write "deepSleep ${hexByte(sleep.key)}".`);
    }
    isPowered = step.code === powerOn || (isPowered && step.code !== powerOff);
    if (!line.startsWith(path)) continue;
    if (step.data.length > MAX_POWER_DOWN_DATA) {
      throw mistake(line, `Give at most ${MAX_POWER_DOWN_DATA} bytes in a power-down command.`);
    }
    isSafe ||= isAsleep || step.code === powerOff;
  }
  if (isSafe && !isPowered) return;
  throw mistake(
    path,
    'High voltage left on harms the glass. Add "deepSleep", after "powerOff" where the chip has it.',
  );
}

function checkRecipe(panel: Panel, mode: Mode, recipe: Recipe): void {
  const path = `recipes.${mode}`;
  const lines = linesOf(path, recipe);
  assertHarmless(panel, lines);
  if (recipe.whileAwake && mode !== 'partial') {
    throw mistake(
      `${path}.whileAwake`,
      'Only the partial mode is sent in windows. Remove this field.',
    );
  }
  recipe.planes.forEach((plane, index) =>
    checkPlane(panel, mode, `${path}.planes[${index}]`, plane),
  );

  const geometry = at(path, () => geometryOf(panel, recipe));
  const fresh = geometry.writes.filter(({ plane }) => !plane.previous);
  const sent = new Set(fresh.flatMap(({ layout }) => layout.columns));
  for (let x = 0; x < panel.width; x++) {
    if (sent.has(x)) continue;
    throw mistake(
      `${path}.planes`,
      `No plane sends column ${x} of the new picture. Check "columns" and "previous".`,
    );
  }
  const compile = (line: string, instruction: string) =>
    at(line, () => compileInstruction(panel, instruction, geometry.words));
  const steps = lines.map(([line, text]): [string, PowerDownStep] => [line, compile(line, text)]);
  checkSteps(path, steps);
  // Each of two chips must end safely by the lines that reach it.
  for (const otherChip of panel.bonding.twoSelects ? ['second', 'first'] : ['']) {
    const own = steps.filter((_, index) => chipsOf(lines[index]?.[1] ?? '') !== otherChip);
    checkPowerDown(panel, `${path}.powerDown`, own);
  }
}

/** Throws unless every mode of the panel can be planned, and is safe to send. */
export function checkPanel(panel: Panel): void {
  const { width, height, bonding, limits, palette, greyPalette } = panel;
  if (Math.max(width + bonding.sourceOffset, height + bonding.gateOffset) > MAX_OUTPUTS) {
    throw mistake('bonding', `Keep each offset plus its size within ${MAX_OUTPUTS}.`);
  }
  if (bonding.twoSelects && (bonding.dual || width % 2 !== 0)) {
    const remedy = bonding.dual
      ? 'Leave out "dual", which is for one select.'
      : 'Give an even width.';
    throw mistake('bonding.twoSelects', `Each select has half of the columns. ${remedy}`);
  }
  if (limits.selectPerByte && limits.selectPerCommand) {
    throw mistake('limits.selectPerCommand', 'Give either this or "selectPerByte".');
  }
  if (limits.temperature && limits.temperature[0] >= limits.temperature[1]) {
    throw mistake('limits.temperature', 'Give the lowest temperature first, then the highest.');
  }
  checkPalette('palette', palette);
  if (greyPalette) checkPalette('greyPalette', greyPalette);
  for (const mode of panel.modes) {
    const recipe = panel.recipes[mode];
    if (recipe) checkRecipe(panel, mode, recipe);
  }
}
