import type { ErrorCode, InkImage, PrepareOptions, Rotation } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import { fileStem } from '../files.js';
import type { PanelLibrary } from '../panels/library.js';
import { changeDetector, messageOf, type Store } from '../store.js';
import { stampCaption } from './caption.js';
import { drawBadge, drawQrCard, uprightSize } from './cards.js';
import { samples, type Sample } from './samples.js';

export const PICTURE_ERRORS: readonly ErrorCode[] = [
  'bad-picture',
  'picture-too-large',
  'picture-unreachable',
];

/** A card is drawn in ink colours at the panel's size, so there is nothing to adjust. */
const AS_DRAWN = {
  fit: undefined,
  crop: undefined,
  dither: 'none',
  brightness: undefined,
  contrast: undefined,
  saturation: undefined,
  sharpen: undefined,
  invert: undefined,
  mirror: undefined,
} as const;

/** Decides what the element shows: a file, a sample, a badge or a QR code, and how. */
export class PictureEditor {
  file: File | undefined;
  #fileProblem: string | undefined;
  #cardProblem: string | undefined;
  #lastGoodFile: File | undefined;
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;
  readonly #optionsChanged = changeDetector();
  readonly #pictureChanged = changeDetector();
  readonly #captionChanged = changeDetector();

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    element.addEventListener('epaper-crop', ({ detail }) => {
      store.set({ cropX: detail.x, cropY: detail.y });
    });
    element.addEventListener('epaper-preview', () => {
      if (store.settings.kind === 'photo') this.#lastGoodFile = this.file;
      store.changed();
    });
    element.addEventListener('epaper-error', ({ detail: { error } }) => {
      if (!PICTURE_ERRORS.includes(error.code)) return;
      this.#fileProblem = `${this.name}: ${error.message}`;
      this.file = this.file === this.#lastGoodFile ? undefined : this.#lastGoodFile;
      store.changed();
    });
  }

  get sample(): Sample {
    return samples.find(({ id }) => id === this.#store.settings.sample) ?? samples[0];
  }

  get name(): string {
    const photo = this.file?.name ?? this.sample.name;
    return { photo, badge: 'Badge', qr: 'QR code' }[this.#store.settings.kind];
  }

  /** The name under which the picture is saved, before any dithering. */
  get fileName(): string {
    const file = this.#store.settings.kind === 'photo' ? this.file : undefined;
    return file?.name ?? `${fileStem(this.name)}.png`;
  }

  /** The prepared picture. The element keeps its last one for a moment after losing the source. */
  get image(): InkImage | undefined {
    return this.#element.picture ? this.#element.image : undefined;
  }

  get problem(): string | undefined {
    return this.#store.settings.kind === 'photo' ? this.#fileProblem : this.#cardProblem;
  }

  get options(): PrepareOptions {
    const { settings } = this.#store;
    const { mode, inksReplaced, palette } = this.#library;
    const inks = { mode, palette: inksReplaced ? palette : undefined };
    if (settings.kind !== 'photo') return { ...AS_DRAWN, ...inks, rotate: this.#cardRotation };
    const { fit, rotate, mirror, dither, brightness, contrast, saturation, sharpen, invert } =
      settings;
    const layout = { fit, rotate, mirror, crop: { x: settings.cropX, y: settings.cropY } };
    return { ...layout, ...inks, dither, brightness, contrast, saturation, sharpen, invert };
  }

  useFile(file: File): void {
    this.#usePhoto(file, this.sample);
  }

  useSample(sample: Sample): void {
    this.#usePhoto(undefined, sample);
  }

  updateElement(): void {
    const { panel, mode } = this.#library;
    const { options } = this;
    if (this.#optionsChanged(panel, JSON.stringify(options))) {
      Object.assign(this.#element, { panel, ...options });
    }
    this.#element.alt = `${this.name}, as ${panel.name} will show it`;

    const { settings } = this.#store;
    const caption = settings.kind === 'photo' ? settings.caption.trim() : '';
    if (this.#captionChanged(caption, mode)) {
      this.#element.retouch = caption
        ? (image, context) => stampCaption(image, caption, { ...context, mode })
        : undefined;
    }
    if (settings.kind !== 'photo') this.#showCard();
    else if (this.#pictureChanged(this.file ?? this.sample)) {
      this.#element.picture = this.file ?? this.sample.picture;
    }
  }

  #usePhoto(file: File | undefined, sample: Sample): void {
    this.file = file;
    this.#fileProblem = undefined;
    this.#store.set({ kind: 'photo', sample: sample.id, cropX: 0.5, cropY: 0.5 });
  }

  /** Cards lie on their long side unless the user turns them. */
  get #cardRotation(): Rotation {
    const { rotate } = this.#store.settings;
    const { width, height } = this.#library.panel;
    if (rotate !== 'auto') return rotate;
    return width < height ? 90 : 0;
  }

  #showCard(): void {
    const { settings } = this.#store;
    const { panel, palette } = this.#library;
    const { kind, badgeHeading, badgeName, badgeDetail, badgeLink, qrText, qrLabel } = settings;
    const words = [badgeHeading, badgeName, badgeDetail, badgeLink, qrText, qrLabel];
    if (!this.#pictureChanged(kind, panel, this.#cardRotation, ...words)) return;
    const size = uprightSize(panel, this.#cardRotation);
    try {
      this.#element.picture =
        kind === 'badge' ? drawBadge(size, settings, palette) : drawQrCard(size, settings);
      this.#cardProblem = undefined;
    } catch (error) {
      this.#element.picture = undefined;
      this.#cardProblem = messageOf(error);
    }
  }
}
