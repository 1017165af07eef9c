import type { InkImage, Picture, PrepareOptions } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import { fileStem, isPdf } from '../files.js';
import type { PanelLibrary } from '../panels/library.js';
import type { Settings } from '../settings.js';
import { messageOf, PICTURE_ERRORS } from '../problem.js';
import { changeDetector, type Store } from '../store.js';
import type { Album } from './album.js';
import { stampCaption } from './caption.js';
import { clockText, drawBadge, drawClock, drawQrCard, uprightSize } from './cards.js';
import { cardRotation, isCard, pictureOptions } from './options.js';
import { samples, type Sample } from './samples.js';

const UNCROPPED = { cropX: 0.5, cropY: 0.5, magnify: 1 };

/** Decides which picture the element shows, and how. */
export class PictureEditor {
  /** A single file. An album takes its place. */
  file: File | undefined;
  /** What was left out of the picture, such as a PDF's later pages. */
  warning: string | undefined;
  #lastGoodFile: File | undefined;
  #problems: Partial<Record<Settings['kind'], string | undefined>> = {};
  /** Counts the requests to fetch the address afresh. */
  #fetches = 0;
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;
  readonly #album: Album;
  readonly #optionsChanged = changeDetector();
  readonly #pictureChanged = changeDetector();
  readonly #captionChanged = changeDetector();

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary, album: Album) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    this.#album = album;
    element.addEventListener('epaper-crop', ({ detail }) => {
      store.set({ cropX: detail.x, cropY: detail.y });
    });
    element.addEventListener('epaper-magnify', ({ detail: { magnify } }) => store.set({ magnify }));
    element.addEventListener('epaper-warning', (event) => {
      event.preventDefault();
      this.warning = event.detail.message;
      store.changed();
    });
    element.addEventListener('epaper-preview', () => {
      if (store.settings.kind === 'photo') this.#lastGoodFile = this.file;
      if (store.settings.kind === 'url') this.#problems.url = undefined;
      store.changed();
    });
    element.addEventListener('epaper-error', ({ detail: { error } }) => {
      if (!PICTURE_ERRORS.includes(error.code)) return;
      const { kind } = store.settings;
      this.#problems[kind] = kind === 'photo' ? `${this.name}: ${error.message}` : error.message;
      if (kind === 'photo') {
        this.file = this.file === this.#lastGoodFile ? undefined : this.#lastGoodFile;
      }
      store.changed();
    });
  }

  get sample(): Sample {
    return samples.find(({ id }) => id === this.#store.settings.sample) ?? samples[0];
  }

  get name(): string {
    const photo = this.#shownFile?.name ?? this.sample.name;
    const names = { photo, badge: 'Badge', qr: 'QR code', clock: 'Clock', url: 'Web picture' };
    return names[this.#store.settings.kind];
  }

  /** The name under which the picture is saved, before any dithering. */
  get fileName(): string {
    const file = this.#store.settings.kind === 'photo' ? this.#shownFile : undefined;
    return file?.name ?? `${fileStem(this.name)}.png`;
  }

  /** The prepared picture. The element keeps its last one for a moment after losing the source. */
  get image(): InkImage | undefined {
    return this.#element.picture ? this.#element.image : undefined;
  }

  get problem(): string | undefined {
    return this.#problems[this.#store.settings.kind];
  }

  get caption(): string {
    const { settings } = this.#store;
    return isCard(settings) ? '' : settings.caption.trim();
  }

  /** The setting that says how the present picture is fitted. */
  get fitSetting(): 'fit' | 'pdfFit' {
    return this.#store.settings.kind === 'photo' && isPdf(this.#shownFile) ? 'pdfFit' : 'fit';
  }

  get options(): PrepareOptions {
    const { panel, mode, inksReplaced, palette } = this.#library;
    const { settings } = this.#store;
    const options = pictureOptions({ ...settings, fit: settings[this.fitSetting] }, panel, palette);
    return { ...options, mode, palette: inksReplaced ? palette : undefined };
  }

  useKind(kind: Settings['kind']): void {
    // The other kinds share the controls, and must not change an album's picture.
    this.#store.set({ kind, ...(kind === 'photo' && this.#album.current?.settings) });
  }

  /** One file is the picture. Several make an album, which then takes any more. */
  async useFiles(files: readonly File[]): Promise<void> {
    await this.#album.loaded;
    if (files.length === 1 && !this.#album.current) {
      this.#usePhoto(files[0], this.sample);
    } else {
      this.#problems.photo = undefined;
      await this.#album.add(files);
    }
  }

  useSample(sample: Sample): void {
    this.#usePhoto(undefined, sample);
  }

  useUrl(url: string): void {
    this.#fetches++;
    if (!url) this.#problems.url = undefined;
    this.#store.set({ url, ...(url !== this.#store.settings.url && UNCROPPED) });
  }

  /** Moves on to the album's next picture, the present time, or what the address now holds. */
  advance(): void {
    const { kind, url } = this.#store.settings;
    if (kind === 'photo') this.#album.showNext();
    else if (kind === 'url') this.useUrl(url);
    else this.#store.changed();
  }

  updateElement(): void {
    const { panel, mode } = this.#library;
    const { options, caption } = this;
    if (this.#optionsChanged(panel, JSON.stringify(options))) {
      Object.assign(this.#element, { panel, ...options });
    }
    this.#element.alt = `${this.name}, as ${panel.name} will show it`;
    if (this.#captionChanged(caption, mode)) {
      this.#element.retouch = caption
        ? (image, context) => stampCaption(image, caption, { ...context, mode })
        : undefined;
    }
    const { settings } = this.#store;
    if (isCard(settings)) this.#showCard();
    else if (settings.kind === 'url') this.#show(settings.url || undefined, this.#fetches);
    else if (settings.albumPicture && !this.#album.isLoaded) this.#show(undefined);
    else this.#show(this.#shownFile ?? this.sample.picture);
  }

  get #shownFile(): File | undefined {
    return this.#album.current?.file ?? this.file;
  }

  #usePhoto(file: File | undefined, sample: Sample): void {
    this.file = file;
    this.#problems.photo = undefined;
    this.#album.problems = [];
    this.#store.set({ kind: 'photo', sample: sample.id, ...UNCROPPED });
  }

  #show(picture: Picture | undefined, revision = 0): void {
    if (!this.#pictureChanged(picture, revision)) return;
    this.warning = undefined;
    this.#element.picture = picture;
  }

  #showCard(): void {
    const { settings } = this.#store;
    const { panel, palette } = this.#library;
    const { kind, badgeHeading, badgeName, badgeDetail, badgeLink, qrText, qrLabel } = settings;
    const clock = kind === 'clock' && clockText(settings);
    const words = [badgeHeading, badgeName, badgeDetail, badgeLink, qrText, qrLabel, clock];
    const rotation = cardRotation(settings, panel);
    if (!this.#pictureChanged(kind, panel, rotation, JSON.stringify(words))) return;
    const size = uprightSize(panel, rotation);
    try {
      if (clock) this.#element.picture = drawClock(size, clock);
      else if (kind === 'badge') this.#element.picture = drawBadge(size, settings, palette);
      else this.#element.picture = drawQrCard(size, settings);
      this.#problems[kind] = undefined;
    } catch (error) {
      this.#element.picture = undefined;
      this.#problems[kind] = messageOf(error);
    }
  }
}
