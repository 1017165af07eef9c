import { familyOf } from '../controllers/index.js';
import { DEFAULT_RESET, MODES, type Controller, type Panel } from '../core/panel.js';
import { STRAIGHT, UNNAMED_CHIP, VENDOR_LIMITS } from '../panels/entry.js';
import { getPanel, panels } from '../panels/index.js';
import { GREYS } from '../panels/inks.js';
import { checkPanel } from './check.js';
import { decode } from './decode.js';
import { at, mistake, required } from './mistake.js';
import { applySets, mergeRecipes } from './recipes.js';
import { DEFINITION, VERSION, type PanelDefinition } from './schema.js';
import { validate } from './validate.js';

function read(input: unknown): PanelDefinition {
  const value = decode(input);
  // Before the schema, since a later version's fields would read as mistakes.
  const version = typeof value === 'object' && value && 'version' in value && value.version;
  if (typeof version === 'number' && version > VERSION) {
    throw mistake(
      'version',
      `This library reads version ${VERSION}, not ${version}. Update epaper-panel.`,
    );
  }
  return validate(value, DEFINITION) as PanelDefinition;
}

/** Under the wrong controller, harmless names stand for opcodes that program the real chip. */
function hardwareOf(
  definition: PanelDefinition,
  base?: Panel,
): { controller: Controller; chip: string } {
  const controller = required('controller', definition.controller ?? base?.controller);
  const stated = definition.chip?.trim() ?? base?.chip ?? UNNAMED_CHIP;
  const sameChip = panels.find(({ chip }) => chip === stated.toUpperCase());
  const contrary = [base, sameChip].find((other) => other && other.controller !== controller);
  if (contrary) {
    const which = contrary === base ? contrary.id : `The ${contrary.chip}`;
    throw mistake(
      'controller',
      `${which} has the ${contrary.controller} controller, not ${controller}. Correct one of the two.`,
    );
  }
  return { controller, chip: sameChip?.chip ?? stated };
}

function assemble(definition: PanelDefinition, base?: Panel): Panel {
  const hardware = hardwareOf(definition, base);
  const recipes = mergeRecipes(definition, base);
  const modes = MODES.filter((mode) => recipes[mode]);
  const ofModes = <T>(values: Partial<Record<string, T>>) =>
    Object.fromEntries(Object.entries(values).filter(([mode]) => mode in recipes));
  const refreshMs = { ...base?.refreshMs, ...definition.refreshMs };
  const full = required('refreshMs.full', refreshMs.full);
  const diagonalInches = definition.diagonalInches ?? base?.diagonalInches;
  const experimental = definition.experimentalModes ?? base?.experimentalModes;
  return {
    id: definition.id ?? (base ? `${base.id}-custom` : 'custom'),
    name: definition.name ?? definition.id ?? (base ? `${base.name}, customised` : 'Custom panel'),
    aliases: [],
    markings: definition.markings ?? [],
    ...(diagonalInches !== undefined && { diagonalInches }),
    width: required('width', definition.width ?? base?.width),
    height: required('height', definition.height ?? base?.height),
    palette: required('palette', definition.palette ?? base?.palette),
    ...(recipes.grey4 && { greyPalette: definition.greyPalette ?? GREYS }),
    modes,
    borrowedModes: ofModes(definition.borrowedModes ?? base?.borrowedModes ?? {}),
    ...(experimental && { experimentalModes: modes.filter((mode) => experimental.includes(mode)) }),
    refreshMs: {
      ...Object.fromEntries(modes.map((mode) => [mode, refreshMs[mode] ?? full])),
      full,
    },
    ...hardware,
    busyLevel: familyOf(hardware).busyLevel,
    bonding: { ...STRAIGHT, ...base?.bonding, ...definition.bonding },
    limits: { ...VENDOR_LIMITS, ...base?.limits, ...definition.limits },
    reset: { ...DEFAULT_RESET, ...base?.reset, ...definition.reset },
    trust: 'custom',
    sources: definition.sources ?? base?.sources ?? [],
    recipes,
  };
}

/**
 * Loads a custom panel from JSON text, the bytes of a file (UTF-8 or UTF-16) or a parsed object.
 * Throws `bad-definition` or `irreversible`, with the field at fault in `path`.
 */
export function parsePanel(
  input: string | ArrayBuffer | ArrayBufferView | PanelDefinition | object,
): Panel {
  const definition = read(input);
  const baseId = definition.extends;
  const draft = assemble(
    definition,
    baseId === undefined ? undefined : at('extends', () => getPanel(baseId)),
  );
  const panel = { ...draft, recipes: applySets(draft, definition) };
  checkPanel(panel);
  return panel;
}
