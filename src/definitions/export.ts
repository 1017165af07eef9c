import { checkedPanel, type Panel } from '../core/panel.js';
import { VERSION, type PanelDefinition } from './schema.js';

/** A list of numbers spread over several lines. No string holds a raw line break, so none matches. */
const NUMBER_LIST = /\[\n[-\d,\s]+\]/g;

/** A panel as a complete definition in JSON: a starting point for a custom one. */
export function exportPanel(panel: Panel): string {
  checkedPanel(panel);
  const definition: PanelDefinition = {
    version: VERSION,
    id: panel.id,
    name: panel.name,
    markings: panel.markings,
    sources: panel.sources,
    diagonalInches: panel.diagonalInches,
    width: panel.width,
    height: panel.height,
    controller: panel.controller,
    chip: panel.chip,
    palette: panel.palette,
    greyPalette: panel.greyPalette,
    bonding: panel.bonding,
    limits: panel.limits,
    refreshMs: panel.refreshMs,
    borrowedModes: panel.borrowedModes,
    experimentalModes: panel.experimentalModes,
    recipes: panel.recipes,
  };
  const oneLine = (list: string) => list.replace(/\s/g, '').replaceAll(',', ', ');
  return `${JSON.stringify(definition, null, 2).replace(NUMBER_LIST, oneLine)}\n`;
}
