import { html, nothing } from 'lit';
import { download } from '../files.js';
import { displayOptions } from '../hardware/options.js';
import type { Page } from '../page.js';
import { embedSnippet } from '../snippet.js';
import { button, copyButton } from './controls.js';
import { definitionName, saveDefinition } from './exports.js';

const unless = <T>(usual: T, value: T) => (value === usual ? undefined : value);

function snippetFor({ store: { settings }, library, editor, connection, live }: Page): string {
  const { panel } = library;
  const { options } = editor;
  const { x, y } = options.crop ?? { x: 0.5, y: 0.5 };
  const { kind, board, pins } = connection.options;
  const isUrl = settings.kind === 'url';
  const poll = isUrl && live.intervalMs / 1000;
  return embedSnippet({
    ...(library.custom.includes(panel)
      ? { definition: definitionName(panel) }
      : { panel: panel.id }),
    src: isUrl ? settings.url : encodeURIComponent(editor.fileName),
    ...(poll && { poll, 'auto-send': true, 'auto-connect': true }),
    fit: unless('contain', options.fit),
    crop: unless('0.5 0.5', `${Number(x.toFixed(3))} ${Number(y.toFixed(3))}`),
    magnify: unless(1, options.magnify && Number(options.magnify.toFixed(3))),
    margin: unless(0, options.margin),
    background: unless('white', options.background),
    rotate: unless('auto', options.rotate),
    mirror: options.mirror,
    invert: options.invert,
    tone: options.tone,
    dither: unless('auto', options.dither),
    brightness: unless(0, options.brightness),
    contrast: unless(0, options.contrast),
    saturation: unless(0, options.saturation),
    sharpen: unless(0, options.sharpen),
    mode: unless('auto', options.mode),
    palette: options.palette,
    board,
    // Pin numbers mean something else on the other kind of bridge.
    'bridge-kind': Object.keys(pins).length > 0 && kind,
    pins,
    'display-options': displayOptions(settings, panel),
  });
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
  const { kind } = store.settings;
  return {
    title: 'Put this on your own site',
    body: html`<p>
        Copy the package’s <code>dist/bundle</code> folder to your site as
        <code>epaper-panel</code>${kind === 'url' ? '' : ', put the picture beside your page,'} and
        paste this. It carries your current settings.
      </p>
      <pre><code id="snippet">${snippet}</code></pre>
      ${kind === 'clock' ? html`<p class="hint">The snippet shows a still picture. For a clock that runs, put your own HTML in the element’s <code>picture</code> slot.</p>` : nothing}
      ${editor.caption ? html`<p class="hint">The caption is drawn by this page, so the snippet leaves it out.</p>` : nothing}`,
    foot: html`<div class="row">
      ${kind === 'url' ? nothing : button('Save the picture', savePicture, { busy: !element.picture })}
      ${library.custom.includes(library.panel) ? button('Save the definition', () => saveDefinition(library.panel)) : nothing}
      ${copyButton('Copy', snippet, 'snippet')}
    </div>`,
  };
}
