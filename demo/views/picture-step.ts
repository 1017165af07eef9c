import { html, nothing } from 'lit';
import type { Page } from '../page.js';
import { duration } from '../panels/describe.js';
import { samples } from '../picture/samples.js';
import { MAX_URL_LENGTH, type Settings } from '../settings.js';
import { adjustments, rotation } from './adjustments.js';
import { albumView } from './album.js';
import { alert, menuField, segments, step, textField, type Choices } from './controls.js';

const KINDS: Choices<Settings['kind']> = [
  ['photo', 'Photo'],
  ['badge', 'Badge'],
  ['qr', 'QR code'],
  ['clock', 'Clock'],
  ['url', 'URL'],
];

const INTERVALS: Choices<number> = [
  [0, 'Off'],
  [1, 'Every minute'],
  [5, 'Every 5 minutes'],
  [15, 'Every 15 minutes'],
  [60, 'Every hour'],
  [360, 'Every 6 hours'],
  [1440, 'Every day'],
];

function liveHint({ live, library, store }: Page) {
  const { limits, modes } = library.panel;
  const flashes = store.settings.kind !== 'photo' && !modes.includes('partial');
  return html`<p class="hint">
    Send starts it, and it runs while this page is open.
    ${flashes ? 'This panel flashes at every change.' : nothing}
    ${limits.minIntervalMs > live.intervalMs ? `The panel rests for ${duration(limits.minIntervalMs)} between full refreshes, so some come later.` : nothing}
  </p>`;
}

function interval(page: Page, key: `${'slideshow' | 'clock' | 'url'}Minutes`, label: string) {
  return html`${menuField(page.store, key, label, INTERVALS)}
  ${page.live.intervalMs ? liveHint(page) : nothing}`;
}

function singlePicture({ element, editor }: Page) {
  return html`<div class="sources">
    <button
      type="button"
      class="pick ${editor.file ? 'chosen' : ''}"
      @click=${() => element.pick()}
    >
      <strong>Choose a picture</strong>
      <small class="one-line"
        >${editor.file?.name ?? 'or drop it anywhere; several make an album'}</small
      >
    </button>
    ${samples.map(
      (sample) =>
        html`<button
          type="button"
          class="thumbnail"
          aria-label="Sample: ${sample.name}"
          title=${sample.name}
          aria-pressed=${!editor.file && sample === editor.sample}
          @click=${() => editor.useSample(sample)}
        >
          ${sample.picture}
        </button>`,
    )}
  </div>`;
}

function photo(page: Page) {
  const { album, editor } = page;
  return html`${album.current ? albumView(page, album.current) : singlePicture(page)}
  ${alert(editor.problem)} ${alert(album.problems.join('\n'))}
  ${album.pictures.length > 1 ? interval(page, 'slideshowMinutes', 'Slideshow') : nothing}
  ${adjustments(page)}`;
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

function clock(page: Page) {
  return html`${menuField(page.store, 'clockHours', 'Hours', [
    ['auto', 'As in your language'],
    [12, '12-hour'],
    [24, '24-hour'],
  ])}
  ${rotation(page.store)} ${interval(page, 'clockMinutes', 'Update')}`;
}

function url(page: Page) {
  const { store, editor } = page;
  const load = (event: SubmitEvent) => {
    event.preventDefault();
    const input = (event.target as HTMLFormElement).querySelector('input');
    editor.useUrl(input?.value.trim() ?? '');
  };
  return html`<form class="row" @submit=${load}>
      <input
        type="url"
        class="grow"
        aria-label="Address of the picture"
        placeholder="https://example.com/picture.png"
        maxlength=${MAX_URL_LENGTH}
        .value=${store.settings.url}
      />
      <button>Load</button>
    </form>
    ${alert(editor.problem)} ${interval(page, 'urlMinutes', 'Update')} ${adjustments(page)}`;
}

export function pictureStep(page: Page) {
  const { kind } = page.store.settings;
  const kinds = segments('Kind of picture', KINDS, kind, (value) => page.editor.useKind(value));
  return step(1, 'Picture', html`${kinds} ${{ photo, badge, qr, clock, url }[kind](page)}`);
}
