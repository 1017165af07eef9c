import { isRecord, quoted } from './arguments.js';
import { EpaperError } from './errors.js';
import type { InkImage, Palette } from './image.js';
import type { Level } from './program.js';
import type { Mode, Recipes } from './recipe.js';

export type { Mode };

export const MODES: readonly Mode[] = ['full', 'fast', 'partial', 'grey4'];

/** A command set. Chips within one differ in RAM size and in a few commands; see `Panel.chip`. */
export type Controller = 'ssd16xx' | 'uc81xx' | 'uc8159' | 'jd796xx' | 'spectra';

/** What a panel's entry rests on. `docs/reference/panels.md` explains the levels. */
export type Trust = 'datasheet-and-trace' | 'vendor-trace' | 'borrowed' | 'custom';

/** How the glass is bonded to the chip: facts about the hardware, whatever drives it. */
export interface Bonding {
  /** The first source output that reaches the glass. */
  readonly sourceOffset: number;
  /** The first gate output that reaches the glass. */
  readonly gateOffset: number;
  /** The first source drives the picture's right edge. */
  readonly mirrorX: boolean;
  /** The first gate drives the picture's bottom edge. */
  readonly mirrorY: boolean;
  /** Two chips share the select line, and each drives half of the columns. */
  readonly dual?: boolean;
  /** Two chips have a select line each. The first drives the left half of the columns. */
  readonly twoSelects?: boolean;
  /** Successive gates alternate between the two ends: first row, last row, second row... */
  readonly foldedGates?: boolean;
}

/** What a panel must not be driven past. */
export interface Limits {
  /** The highest write clock that a source permits. */
  readonly maxSpiHz: number;
  /** The rest that the maker asks for between full refreshes, or 0. */
  readonly minIntervalMs: number;
  /** The operating range in °C, where a source gives one. */
  readonly temperature?: readonly [min: number, max: number];
  /** The chip needs its select raised after every byte. */
  readonly selectPerByte?: boolean;
  /** The chip takes the first byte after its select falls for the opcode, and ignores DC. */
  readonly selectPerCommand?: boolean;
}

/** How RST is pulsed to wake the chip: high, then `pulses` times low and high again. */
export interface ResetTiming {
  /** How long RST is high before the first pulse and after each one. */
  readonly highMs: number;
  /** How long each pulse holds RST low. On some Waveshare boards a long one cuts the power. */
  readonly lowMs: number;
  /** How many pulses the chip gets. */
  readonly pulses: number;
}

/** GxEPD2's timing, for a panel that states none. */
export const DEFAULT_RESET: ResetTiming = { highMs: 10, lowMs: 2, pulses: 1 };

export const RESET_RANGES = { highMs: [0, 1000], lowMs: [0.1, 1000], pulses: [1, 10] } as const;

/** One model of panel, from `getPanel()` or `parsePanel()`. */
export interface Panel {
  /** What `getPanel()` takes, such as `gdem0266t90`. */
  readonly id: string;
  /** For people. */
  readonly name: string;
  /** Other ids of the same panel. */
  readonly aliases: readonly string[];
  /** Names printed on the box or the ribbon. */
  readonly markings: readonly string[];
  /** The size that it is sold by. */
  readonly diagonalInches?: number;
  /** In native pixels, along the sources. */
  readonly width: number;
  /** In native pixels, along the gates. */
  readonly height: number;
  /** Its inks, as they really look. */
  readonly palette: Palette;
  /** The four greys of the `grey4` mode, on panels that have it. */
  readonly greyPalette?: Palette;
  /** The ways in which it can be refreshed. */
  readonly modes: readonly Mode[];
  /** Modes taken from a sibling panel, with that panel's name. `auto` never picks them. */
  readonly borrowedModes: Readonly<Partial<Record<Mode, string>>>;
  /** Modes drawn by a method that no datasheet or driver gives. `auto` never picks them. */
  readonly experimentalModes?: readonly Mode[];
  /** The longest duration that a source reports for each mode, or else a generous allowance. */
  readonly refreshMs: Readonly<Partial<Record<Mode, number>>> & { readonly full: number };
  /** The family of its chip. */
  readonly controller: Controller;
  /** The chip's part number, such as `SSD1680`. */
  readonly chip: string;
  /** The level of BUSY while the chip is at work. */
  readonly busyLevel: Level;
  /** How the glass is connected to the chip. */
  readonly bonding: Bonding;
  /** Its clock, rest and temperature limits. */
  readonly limits: Limits;
  /** The reset of a driver that was run on this panel. Without it, one pulse of 2 ms between 10 ms high. */
  readonly reset?: ResetTiming;
  /** What the entry rests on. */
  readonly trust: Trust;
  /** The datasheets and drivers that the entry rests on. */
  readonly sources: readonly string[];
  /** The commands for each mode. */
  readonly recipes: Recipes;
}

/** The inks that a mode draws with. On a three-ink panel, `partial` may have only black and white. */
export function paletteFor(panel: Panel, mode?: Mode | 'auto'): Palette {
  const { palette, greyPalette } = panel;
  if (mode === 'grey4') return greyPalette ?? palette;
  const twoInks = mode === 'partial' && panel.recipes.partial?.planes[0]?.codes.length === 2;
  return twoInks && palette.length > 2 ? palette.slice(0, 2) : palette;
}

export function solidImage(panel: Panel, inkName: string, palette = panel.palette): InkImage {
  const { width, height } = panel;
  const ink = palette.findIndex(({ name }) => name === inkName);
  return { width, height, palette, inks: new Uint8Array(width * height).fill(Math.max(ink, 0)) };
}

function isPanel(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { recipes, refreshMs, borrowedModes, bonding, limits } = value;
  return (
    (value.busyLevel === 0 || value.busyLevel === 1) &&
    [value.id, value.name, value.controller, value.chip].every(
      (text) => typeof text === 'string',
    ) &&
    [value.width, value.height].every((size) => Number.isInteger(size) && Number(size) > 0) &&
    [value.palette, value.modes].every(Array.isArray) &&
    [recipes, refreshMs, borrowedModes, bonding, limits].every(isRecord)
  );
}

/** For callers without types, who may pass a definition, a promise or nothing. */
export function checkedPanel(panel: Panel, isSound?: (panel: Panel) => boolean): Panel {
  if (isPanel(panel) && isSound?.(panel) !== false) return panel;
  throw new EpaperError(
    'bad-argument',
    `A panel is needed, not ${quoted(panel)}. Pass what getPanel(id) or parsePanel(definition) returns.`,
  );
}
