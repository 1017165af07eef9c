import type { Panel } from '../core/panel.js';
import { FILES } from './files.js';

/**
 * The same panel as `getPanel(id)`, for a page that should stay small: a bundler then downloads
 * only the part of the catalogue that holds it. Rejects with `unknown-panel`.
 */
export async function loadPanel(id: string): Promise<Panel> {
  // Callers without types pass anything.
  const wanted = typeof id === 'string' ? id.trim().toLowerCase() : '';
  const file = FILES.find(({ ids }) => ids.test(wanted));
  const { PANELS = [] } = (await file?.load()) ?? {};
  const found = PANELS.find((panel) => panel.id === wanted || panel.aliases.includes(wanted));
  // The error names similar panels, which takes the whole catalogue.
  return found ?? (await import('./index.js')).getPanel(id);
}
