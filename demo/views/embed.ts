import { html, nothing } from 'lit';
import { download } from '../files.js';
import { displayOptions } from '../hardware/options.js';
import { movedPins } from '../hardware/pinouts.js';
import type { Page } from '../page.js';
import { embedSnippet } from '../snippet.js';
import { button } from './controls.js';
import { definitionName, saveDefinition } from './exports.js';

const unless = <T>(usual: T, value: T) => (value === usual ? undefined : value);

function snippetFor({ store: { settings }, library, editor }: Page): string {
  const { panel } = library;
  const { options } = editor;
  const { x, y } = options.crop ?? { x: 0.5, y: 0.5 };
  const pins = movedPins(settings);
  return embedSnippet({
    ...(library.custom.includes(panel)
      ? { definition: definitionName(panel) }
      : { panel: panel.id }),
    src: encodeURIComponent(editor.fileName),
    fit: unless('contain', options.fit),
    crop: unless('0.5 0.5', `${Number(x.toFixed(3))} ${Number(y.toFixed(3))}`),
    rotate: unless('auto', options.rotate),
    mirror: options.mirror,
    invert: options.invert,
    dither: unless('auto', options.dither),
    brightness: unless(0, options.brightness),
    contrast: unless(0, options.contrast),
    saturation: unless(0, options.saturation),
    sharpen: unless(0, options.sharpen),
    mode: unless('auto', options.mode),
    palette: options.palette,
    // Pin numbers mean something else on the other kind of bridge.
    'bridge-kind': Object.keys(pins).length > 0 && settings.board,
    pins,
    'display-options': displayOptions(settings, panel),
  });
}

async function copy(event: Event, text: string) {
  const control = event.currentTarget as HTMLElement;
  try {
    await navigator.clipboard.writeText(text);
    control.textContent = 'Copied';
  } catch {
    getSelection()?.selectAllChildren(document.getElementById('snippet') ?? control);
    control.textContent = 'Selected: copy it with the keyboard';
  }
}

export function embedDialog(page: Page) {
  const { library, editor, element, store } = page;
  const snippet = snippetFor(page);
  const savePicture = () => {
    const { picture } = element;
    if (picture instanceof Blob) download(editor.fileName, picture);
    if (picture instanceof HTMLCanvasElement) {
      picture.toBlob((png) => png && download(editor.fileName, png));
    }
  };
  const hasCaption = store.settings.kind === 'photo' && store.settings.caption.trim();
  return {
    title: 'Put this on your own site',
    body: html`<p>
        Copy the package’s <code>dist/bundle</code> folder to your site as
        <code>epaper-panel</code>, put the picture beside your page, and paste this. It carries your
        current settings.
      </p>
      <pre><code id="snippet">${snippet}</code></pre>
      ${hasCaption ? html`<p class="hint">The caption is drawn by this page, so the snippet leaves it out.</p>` : nothing}`,
    foot: html`<div class="row">
      ${button('Save the picture', savePicture, { busy: !element.picture })}
      ${library.custom.includes(library.panel) ? button('Save the definition', () => saveDefinition(library.panel)) : nothing}
      <button
        type="button"
        class="primary last"
        aria-live="polite"
        @click=${(event: Event) => copy(event, snippet)}
      >
        Copy
      </button>
    </div>`,
  };
}
