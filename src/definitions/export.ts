import { checkedPanel, type Panel } from '../core/panel.js';
import { resolvePanel } from '../panels/panel-or-id.js';
import { DEFINITION, VERSION } from './schema.js';

/** A list of numbers spread over several lines. No string holds a raw line break, so none matches. */
const NUMBER_LIST = /\[\n[-\d,\s]+\]/g;

/** A panel as a complete definition in JSON: a starting point for a custom one. */
export function exportPanel(panelOrId: Panel | string): string {
  const panel = checkedPanel(resolvePanel(panelOrId));
  const fields: Record<string, unknown> = { ...panel, version: VERSION };
  const names = Object.keys(DEFINITION.properties ?? {});
  const definition = Object.fromEntries(names.map((name) => [name, fields[name]]));
  const oneLine = (list: string) => list.replace(/\s/g, '').replaceAll(',', ', ');
  return `${JSON.stringify(definition, null, 2).replace(NUMBER_LIST, oneLine)}\n`;
}
