// The format of a definition. `panel.schema.json` is generated from it.
import { CONTROLLERS, familyOf } from '../controllers/index.js';
import { MODES, RESET_RANGES } from '../core/panel.js';
import type { Bonding, Limits, Mode, Panel, ResetTiming } from '../core/panel.js';
import type { Instruction, Recipe } from '../core/recipe.js';
import type { Schema } from './validate.js';

export const VERSION = 1;
export const MAX_OUTPUTS = 2048;

/** A recipe, or the fields that replace those of a listed panel's. */
export interface RecipeChanges extends Partial<Recipe> {
  /** Commands that replace their last namesake in the recipe, or else join the end of `init`. */
  readonly set?: readonly Instruction[];
}

/** The fields of a `Panel` that a definition works out, or gives in another form. */
type Derived =
  | 'aliases'
  | 'modes'
  | 'busyLevel'
  | 'trust'
  | 'refreshMs'
  | 'bonding'
  | 'limits'
  | 'reset'
  | 'recipes';

/** A custom panel, from scratch or as changes to a listed one. See `docs/guides/custom-panels.md`. */
export interface PanelDefinition extends Partial<Omit<Panel, Derived>> {
  /** The address of `panel.schema.json`, for an editor. It is not fetched. */
  readonly $schema?: string;
  /** The version of this format. */
  readonly version: typeof VERSION;
  /** The id of the listed panel that supplies whatever is left out. */
  readonly extends?: string;
  /** The longest that each mode takes. `full` stands in for the others. */
  readonly refreshMs?: Partial<Panel['refreshMs']>;
  /** How the glass is connected to the chip. */
  readonly bonding?: Partial<Bonding>;
  /** The clock, rest and temperature limits. */
  readonly limits?: Partial<Limits>;
  /** The timing of the reset. */
  readonly reset?: Partial<ResetTiming>;
  /** As a recipe's `set`, for every mode. */
  readonly set?: readonly Instruction[];
  /** `null` removes a mode. */
  readonly recipes?: Readonly<Partial<Record<Mode, RecipeChanges | null>>>;
}

const note = (description: string, schema: Schema): Schema => ({ description, ...schema });
const integer = (minimum: number, maximum: number): Schema => ({
  type: 'integer',
  minimum,
  maximum,
});
const number = (minimum: number, maximum: number): Schema => ({ type: 'number', minimum, maximum });
const text = (maxLength: number): Schema => ({ type: 'string', minLength: 1, maxLength });
const flag = (description: string): Schema => ({ description, type: 'boolean' });

function list(items: Schema, minItems: number, maxItems: number): Schema {
  return { type: 'array', items, minItems, maxItems };
}

function object(properties: Record<string, Schema>, ...required: string[]): Schema {
  return {
    type: 'object',
    properties,
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

const perMode = (schema: Schema) => object(Object.fromEntries(MODES.map((mode) => [mode, schema])));

const LINE = text(4096);
const LINES = list(LINE, 0, 100);
const SET = note('Commands that replace their last namesake, or else join the end of init.', LINES);
const INK = object(
  { name: text(32), color: note('As it looks, in sRGB.', list(integer(0, 255), 3, 3)) },
  'name',
  'color',
);

const PLANE_COMMANDS = CONTROLLERS.flatMap((controller) =>
  Object.keys(familyOf({ controller }).planeCommands),
);
const PLANE = object(
  {
    command: { type: 'string', enum: [...new Set(PLANE_COMMANDS)] },
    codes: note("The value sent for each ink, in the palette's order.", list(integer(0, 15), 2, 8)),
    bits: { description: 'Bits a pixel; 1 unless given.', type: 'integer', enum: [1, 2, 4] },
    previous: flag('Carries the picture that the glass holds. For the partial mode.'),
    secondPass: flag('Its "before" draws the planes ahead of it, and so starts the refresh.'),
    columns: note('The first column sent, and how many.', list(integer(0, MAX_OUTPUTS), 2, 2)),
    before: note('Sent ahead of the plane.', LINES),
  },
  'command',
  'codes',
);

const RECIPE = object({
  init: note('Sent after the reset, such as "booster 17 17 17" or "wait 200ms".', LINES),
  planes: list(PLANE, 1, 4),
  beforeRefresh: LINES,
  refresh: note('The command that changes the glass. The wait for its end is implied.', LINE),
  powerDown: note('High voltage off, then deep sleep.', list(text(64), 1, 12)),
  whileAwake: note('With keepAwakeMs, in place of the previous plane and every "before".', LINES),
  set: SET,
});

export const DEFINITION: Schema = object(
  {
    $schema: text(2048),
    version: { type: 'integer', enum: [VERSION] },
    extends: note('The id of the listed panel that supplies whatever is left out.', text(80)),
    id: text(80),
    name: text(120),
    markings: note('Names printed on the box or the ribbon.', list(text(120), 0, 16)),
    sources: note('The datasheets and drivers that this rests on.', list(text(300), 0, 16)),
    diagonalInches: number(0.1, 50),
    width: note('In pixels, along the sources.', integer(8, MAX_OUTPUTS)),
    height: note('In pixels, along the gates.', integer(8, MAX_OUTPUTS)),
    controller: { description: 'The command set.', type: 'string', enum: CONTROLLERS },
    chip: note('The part number, since the chips of one controller differ.', text(32)),
    palette: note('The inks, among them one named black and one named white.', list(INK, 2, 8)),
    greyPalette: note('The inks of the grey4 mode.', list(INK, 4, 4)),
    bonding: object({
      sourceOffset: note('The first source output that reaches the glass.', integer(0, 1024)),
      gateOffset: note('The first gate output that reaches the glass.', integer(0, 1024)),
      mirrorX: flag("The first source drives the picture's right edge."),
      mirrorY: flag("The first gate drives the picture's bottom edge."),
      dual: flag('Two chips share the select line.'),
      twoSelects: flag('Two chips have a select line each; the first drives the left half.'),
      foldedGates: flag('Gates alternate between the ends: first row, last row, second row...'),
    }),
    limits: object({
      maxSpiHz: integer(100_000, 20_000_000),
      minIntervalMs: note('The rest between full refreshes.', integer(0, 3_600_000)),
      temperature: note('The operating range in °C.', list(integer(-50, 100), 2, 2)),
      selectPerByte: flag('The chip needs its select raised after every byte.'),
      selectPerCommand: flag('The chip ignores DC, and needs a command under one select.'),
    }),
    reset: object({
      highMs: note(
        'How long RST is high before and after a pulse.',
        number(...RESET_RANGES.highMs),
      ),
      lowMs: note('How long a pulse holds RST low.', number(...RESET_RANGES.lowMs)),
      pulses: integer(...RESET_RANGES.pulses),
    }),
    refreshMs: note(
      'The longest that a refresh takes. Twice that is a failure.',
      perMode(integer(100, 60_000)),
    ),
    borrowedModes: note(
      'Modes taken from another panel, with its name. They are never picked unasked.',
      perMode(text(120)),
    ),
    experimentalModes: note(
      'Modes that no datasheet or driver backs. They are never picked unasked.',
      list({ type: 'string', enum: MODES }, 0, MODES.length),
    ),
    set: SET,
    recipes: note(
      'How to drive each mode; null removes one.',
      perMode({ ...RECIPE, type: ['object', 'null'] }),
    ),
  },
  'version',
);
