import { html, nothing } from 'lit';
import type { Page } from '../page.js';
import { widestMargin } from '../picture/options.js';
import { DEFAULTS, pictureSettings, without } from '../settings.js';
import type { Store } from '../store.js';
import { button, checkbox, field, menu, menuField, slider, textField } from './controls.js';

/** All of a picture's settings but those that are always in view. */
const UNADJUSTED = without(pictureSettings(DEFAULTS), ['fit', 'pdfFit', 'caption']);

export const rotation = (store: Store) =>
  menuField(store, 'rotate', 'Rotation', [
    ['auto', 'Automatic'],
    [0, '0°'],
    [90, '90°'],
    [180, '180°'],
    [270, '270°'],
  ]);

function framing({ store, library, editor }: Page) {
  const inks = library.palette.map(
    ({ name }) => [name, name.charAt(0).toUpperCase() + name.slice(1)] as const,
  );
  const backgrounds = [...inks, ['blur', 'The picture, blurred']] as const;
  const pickBackground = (background?: string) => background && store.set({ background });
  return html`${rotation(store)}
  ${slider(store, 'magnify', 'Magnify', { min: 100, max: 800, suffix: '%' })}
  ${slider(store, 'margin', 'Margin', { min: 0, max: widestMargin(library.panel), unit: 1, suffix: ' px' })}
  ${field('Background', menu('Background', backgrounds, editor.options.background, pickBackground))}`;
}

function light(store: Store) {
  return html`${menuField(store, 'tone', 'Tone', [
    ['auto', 'Automatic'],
    ['faithful', 'Faithful to the original'],
  ])}
  ${menuField(store, 'dither', 'Dithering', [
    ['auto', 'Automatic'],
    ['floyd-steinberg', 'Floyd–Steinberg'],
    ['atkinson', 'Atkinson'],
    ['ordered', 'Ordered'],
    ['none', 'None'],
  ])}
  ${slider(store, 'brightness', 'Brightness')} ${slider(store, 'contrast', 'Contrast')}
  ${slider(store, 'saturation', 'Saturation')} ${slider(store, 'sharpen', 'Sharpen', { min: 0 })}`;
}

/** The controls for a picture from a file or an address. */
export function adjustments(page: Page) {
  const { store, editor } = page;
  const untouched = Object.entries(pictureSettings(store.settings)).every(
    ([key, value]) => value === (UNADJUSTED[key] ?? value),
  );
  return html`${editor.warning ? html`<p class="notice" role="status">${editor.warning}</p>` : nothing}
    ${menuField(store, editor.fitSetting, 'Fit', [
      ['cover', 'Fill, and drag to crop'],
      ['contain', 'Show all of it'],
      ['stretch', 'Stretch'],
      ['native', 'Pixel for pixel'],
    ])}
    ${textField(store, 'caption', 'Caption', 'Optional')}
    <details>
      <summary>Adjust ${untouched ? '' : html`<span class="tag">changed</span>`}</summary>
      ${framing(page)}
      <hr />
      ${light(store)}
      <div class="row">
        ${checkbox(store, 'mirror', 'Mirror')} ${checkbox(store, 'invert', 'Invert')}
        ${button('Reset', () => store.set(UNADJUSTED), { look: 'link last', busy: untouched })}
      </div>
    </details>`;
}
