import { EpaperDropZone } from './drop-zone/drop-zone.js';
import { EpaperPreview } from './preview/preview.js';

export { EpaperDropZone, EpaperPreview };
export type {
  Connection,
  DoneDetail,
  EpaperEventMap,
  GlassDetail,
  PreviewDetail,
  ProgressDetail,
} from './events.js';
export { DEFAULT_STRINGS, type Strings } from './strings.js';

function define(tag: string, element: CustomElementConstructor): void {
  // A page may load the script twice, or from two bundles; the first one stands.
  if (!customElements.get(tag)) customElements.define(tag, element);
}

define('epaper-drop-zone', EpaperDropZone);
define('epaper-preview', EpaperPreview);

declare global {
  interface HTMLElementTagNameMap {
    'epaper-drop-zone': EpaperDropZone;
    'epaper-preview': EpaperPreview;
  }
}
