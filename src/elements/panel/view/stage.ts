import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Point } from '../../events.js';
import type { Strings } from '../../strings.js';
import type { PreviewController } from '../controllers/preview.js';
import type { View } from '../settings.js';
import { pickButton, type Host } from './controls.js';

const ZOOMS = [1, 2, 4, 8];

export function toolbar(
  host: Host,
  strings: Strings,
  current: View,
  choose: (view: View) => void,
): TemplateResult {
  const offered = { preview: !!host.image, compare: !!host.image, glass: !!host.glass };
  const views = (['preview', 'compare', 'glass'] as const).filter((view) => offered[view]);
  const zoom = Number(host.zoom) || 'fit';
  const zooms = [...new Set(['fit', ...ZOOMS, zoom])];
  const onZoom = ({ target }: { target: HTMLSelectElement }): void => {
    host.zoom = Number(target.value) || 'fit';
  };
  return html`
    <div class="toolbar" part="toolbar">
      <div class="views" role="group" aria-label=${strings.viewLabel}>
        ${views.map(
          (view) => html`
            <button aria-pressed=${view === current} @click=${() => choose(view)}>
              ${strings[view]}
            </button>
          `,
        )}
      </div>
      <slot name="toolbar"></slot>
      <select aria-label=${strings.zoomLabel} ?hidden=${!views.length} @change=${onZoom}>
        ${zooms.map(
          (value) => html`
            <option value=${value} .selected=${value === zoom}>
              ${value === 'fit' ? strings.zoomFit : `${value}×`}
            </option>
          `,
        )}
      </select>
    </div>
  `;
}

function emptyState(host: Host, strings: Strings, preview: PreviewController): TemplateResult {
  if (preview.pending && (host.picture || preview.html)) return html`${strings.preparing}`;
  if (host.previewOnly && preview.failure) {
    return html`<span class="error" part="error" role="alert">${preview.failure.message}</span>`;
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
  host: Host,
  strings: Strings,
  view: View,
  preview: PreviewController,
): TemplateResult {
  const { current } = preview;
  const isGlass = view === 'glass';
  const shown = isGlass ? host.glass : current;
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
        .magnify=${live(host.magnify)}
        .magnifiable=${!isGlass && !host.previewOnly}
        .realInks=${host.realInks}
        .strings=${host.strings}
        @epaper-magnify=${({ detail }: CustomEvent<{ magnify: number }>) => (host.magnify = detail.magnify)}
        @epaper-crop=${({ detail }: CustomEvent<Point>) => (host.crop = detail)}
      ></epaper-preview>
      <div class="empty" part="empty" ?hidden=${!!shown}>${emptyState(host, strings, preview)}</div>
    </div>
  `;
}

/** Lays the site's HTML out where nobody sees it. */
export function pictureSlot(host: Host, preview: PreviewController): TemplateResult {
  return html`
    <div class="out-of-sight" inert>
      <div class="html-picture">
        <slot name="picture" @slotchange=${() => host.picture || preview.reload()}></slot>
      </div>
    </div>
  `;
}

/** Gives the slot the panel's upright size, which is landscape unless `rotate` says otherwise. */
export function resizePictureSlot({ renderRoot, resolvedPanel, rotate }: Host): void {
  const { width = 0, height = 0 } = resolvedPanel ?? {};
  const degrees = parseInt(String(rotate));
  const isTurned = Number.isNaN(degrees) ? width < height : degrees % 180 !== 0;
  // Set from script, because a strict Content-Security-Policy forbids style attributes.
  const style = renderRoot.querySelector<HTMLElement>('.html-picture')?.style;
  style?.setProperty('width', `${isTurned ? height : width}px`);
  style?.setProperty('height', `${isTurned ? width : height}px`);
}
