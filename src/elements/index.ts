/**
 * The custom elements. Importing this registers their tags.
 * @module epaper-panel/element
 */
import { EpaperDropZone } from './drop-zone/drop-zone.js';
import { EpaperPanel } from './panel/panel.js';
import { EpaperPreview } from './preview/preview.js';

export { EpaperDropZone, EpaperPanel, EpaperPreview };
export type {
  Connection,
  DoneDetail,
  EpaperEventMap,
  GlassDetail,
  PreviewDetail,
  ProgressDetail,
} from './events.js';
export type { ConnectOptions } from './panel/controllers/connection.js';
export type { Job, JobOptions, SendOptions } from './panel/controllers/send.js';
export type { Retouch, View } from './panel/settings.js';
export { DEFAULT_STRINGS, type Strings } from './strings.js';

function define(tag: string, element: CustomElementConstructor): void {
  // A page may load the script twice, or from two bundles; the first one stands.
  if (!customElements.get(tag)) customElements.define(tag, element);
}

define('epaper-drop-zone', EpaperDropZone);
define('epaper-preview', EpaperPreview);
define('epaper-panel', EpaperPanel);

declare global {
  interface HTMLElementTagNameMap {
    'epaper-drop-zone': EpaperDropZone;
    'epaper-panel': EpaperPanel;
    'epaper-preview': EpaperPreview;
  }
}
