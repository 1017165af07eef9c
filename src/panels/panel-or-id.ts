import type { Palette } from '../core/image.js';
import { paletteFor as paletteOf, type Mode, type Panel } from '../core/panel.js';
import { getPanel } from './index.js';

export const resolvePanel = (panel: Panel | string): Panel =>
  typeof panel === 'string' ? getPanel(panel) : panel;

/** The inks that a panel draws with in a mode. It takes a panel or its id. */
export function paletteFor(panel: Panel | string, mode?: Mode | 'auto'): Palette {
  return paletteOf(resolvePanel(panel), mode);
}
