import { html } from 'lit';
import type { Page } from '../page.js';
import { samples } from '../picture/samples.js';
import { DEFAULTS, type Settings } from '../settings.js';
import type { Store } from '../store.js';
import {
  alert,
  button,
  checkbox,
  menuField,
  segments,
  slider,
  step,
  textField,
  type Choices,
} from './controls.js';

const KINDS: Choices<Settings['kind']> = [
  ['photo', 'Photo'],
  ['badge', 'Badge'],
  ['qr', 'QR code'],
];

const ADJUSTMENTS = [
  'cropX',
  'cropY',
  'rotate',
  'dither',
  'brightness',
  'contrast',
  'saturation',
  'sharpen',
  'mirror',
  'invert',
] as const;

const rotation = (store: Store) =>
  menuField(store, 'rotate', 'Rotation', [
    ['auto', 'Automatic'],
    [0, '0°'],
    [90, '90°'],
    [180, '180°'],
    [270, '270°'],
  ]);

function adjustments(store: Store) {
  const untouched = ADJUSTMENTS.every((key) => store.settings[key] === DEFAULTS[key]);
  const reset = () => store.set(Object.fromEntries(ADJUSTMENTS.map((key) => [key, DEFAULTS[key]])));
  return html`<details>
    <summary>Adjust ${untouched ? '' : html`<span class="tag">changed</span>`}</summary>
    ${rotation(store)}
    ${menuField(store, 'dither', 'Dithering', [
      ['auto', 'Automatic'],
      ['floyd-steinberg', 'Floyd–Steinberg'],
      ['atkinson', 'Atkinson'],
      ['ordered', 'Ordered'],
      ['none', 'None'],
    ])}
    ${slider(store, 'brightness', 'Brightness')} ${slider(store, 'contrast', 'Contrast')}
    ${slider(store, 'saturation', 'Saturation')} ${slider(store, 'sharpen', 'Sharpen', 0)}
    <div class="row">
      ${checkbox(store, 'mirror', 'Mirror')} ${checkbox(store, 'invert', 'Invert')}
      ${button('Reset', reset, { look: 'link last', busy: untouched })}
    </div>
  </details>`;
}

function photo({ store, element, editor }: Page) {
  return html`<div class="sources">
      <button
        type="button"
        class="pick ${editor.file ? 'chosen' : ''}"
        @click=${() => element.pick()}
      >
        <strong>Choose a picture</strong>
        <small>${editor.file?.name ?? 'or drop or paste one anywhere'}</small>
      </button>
      ${samples.map(
        (sample) =>
          html`<button
            type="button"
            class="sample"
            aria-label="Sample: ${sample.name}"
            title=${sample.name}
            aria-pressed=${!editor.file && sample === editor.sample}
            @click=${() => editor.useSample(sample)}
          >
            ${sample.picture}
          </button>`,
      )}
    </div>
    ${alert(editor.problem)}
    ${menuField(store, 'fit', 'Fit', [
      ['cover', 'Fill, and drag to crop'],
      ['contain', 'Show all of it'],
      ['stretch', 'Stretch'],
      ['native', 'Pixel for pixel'],
    ])}
    ${textField(store, 'caption', 'Caption', 'Optional')} ${adjustments(store)}`;
}

function badge({ store, editor }: Page) {
  return html`${textField(store, 'badgeHeading', 'Heading', 'Optional')}
  ${textField(store, 'badgeName', 'Name')} ${textField(store, 'badgeDetail', 'Below', 'Optional')}
  ${textField(store, 'badgeLink', 'QR link', 'Optional')} ${rotation(store)}
  ${alert(editor.problem)}`;
}

function qr({ store, editor }: Page) {
  return html`${textField(store, 'qrText', 'Link or text')}
  ${textField(store, 'qrLabel', 'Label', 'Optional')} ${rotation(store)} ${alert(editor.problem)}`;
}

export function pictureStep(page: Page) {
  const { store } = page;
  const { kind } = store.settings;
  const kinds = segments('Kind of picture', KINDS, kind, (value) => store.set({ kind: value }));
  return step(1, 'Picture', { photo, badge, qr }[kind](page), kinds);
}
