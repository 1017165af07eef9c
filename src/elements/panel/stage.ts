import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { EpaperEventMap } from '../events.js';
import type { Strings } from '../strings.js';
import type { EpaperPanel } from './panel.js';
import type { Previewer } from './previewer.js';
import type { View } from './settings.js';
import { pickButton } from './templates.js';

function emptyState(host: EpaperPanel, strings: Strings, previewer: Previewer): TemplateResult {
  if (previewer.pending && host.picture) return html`${strings.preparing}`;
  if (host.previewOnly && previewer.failure) {
    return html`<span class="error" part="error" role="alert">${previewer.failure.message}</span>`;
  }
  const takesFiles = !host.noDrop && !host.previewOnly;
  return html`
    <slot name="empty">
      ${takesFiles ? strings.dropPrompt : strings.noPicture} ${pickButton(host, strings.pick)}
    </slot>
  `;
}

/** The picture, the simulated glass, or an invitation to bring a picture. */
export function stage(
  host: EpaperPanel,
  strings: Strings,
  view: View,
  previewer: Previewer,
): TemplateResult {
  const { current } = previewer;
  const isGlass = view === 'glass';
  const shown = isGlass ? host.glass : current;
  const onCrop = ({ detail }: EpaperEventMap['epaper-crop']): void => {
    host.crop = detail;
  };
  return html`
    <div class="stage" part="stage">
      <epaper-preview
        part="preview"
        exportparts="frame"
        ?hidden=${!shown}
        .image=${shown?.image}
        .palette=${current?.panel.palette}
        .rotation=${shown?.rotation}
        .original=${current?.original}
        .compare=${view === 'compare'}
        .zoom=${host.zoom}
        .alt=${isGlass ? strings.glass : host.alt}
        .crop=${live(host.crop)}
        .cropRange=${isGlass || host.previewOnly ? undefined : current?.overhang}
        .strings=${host.strings}
        @epaper-crop=${onCrop}
      ></epaper-preview>
      <div class="empty" part="empty" ?hidden=${!!shown}>
        ${emptyState(host, strings, previewer)}
      </div>
    </div>
  `;
}
