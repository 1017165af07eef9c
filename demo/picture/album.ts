import { getPanel, layOut } from 'epaper-panel';
import { DEFAULTS, pictureSettings } from '../settings.js';
import { messageOf } from '../problem.js';
import type { Store } from '../store.js';
import {
  addPicture,
  deletePictures,
  loadPictures,
  updatePicture,
  type AlbumPicture,
} from './album-storage.js';
import { decodeFile } from './decoders.js';

export const MAX_PICTURES = 200;

const NOT_STORED =
  'The browser would not store the album, so it lasts only until this page closes. Allow site data, or free some disk space.';

/** Decodes the whole file, and so fails on one that the preview could not show. */
async function thumbnailOf(file: File): Promise<ImageData> {
  const frame = { ...getPanel(DEFAULTS.panel), width: 160, height: 120 };
  const { data, width } = await layOut(file, frame, {
    fit: 'cover',
    rotate: 0,
    decoder: decodeFile,
  });
  return new ImageData(new Uint8ClampedArray(data), width);
}

/** Several pictures in order, each with its own settings, kept from one visit to the next. */
export class Album {
  pictures: readonly AlbumPicture[] = [];
  /** What went wrong in the last drop, a sentence for each file. */
  problems: readonly string[] = [];
  /** How many dropped files have yet to be looked at. */
  waiting = 0;
  isLoaded = false;
  readonly loaded: Promise<void>;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
    this.loaded = this.#load();
  }

  get current(): AlbumPicture | undefined {
    return this.pictures.find(({ id }) => id === this.#store.settings.albumPicture);
  }

  /** Adds the files that can be used, and shows the first of them. */
  async add(files: readonly File[]): Promise<void> {
    this.problems = [];
    this.waiting += files.length;
    let first: AlbumPicture | undefined;
    for (const file of files) {
      this.#store.changed();
      try {
        const picture = await this.#append(file);
        if (!first) this.show((first = picture));
        await addPicture(picture).catch(this.#onNotStored);
      } catch (error) {
        this.#report(`${file.name}: ${messageOf(error)}`);
      }
      this.waiting--;
    }
    this.#store.changed();
  }

  show({ id, settings }: AlbumPicture): void {
    this.#store.set({ kind: 'photo', albumPicture: id, ...settings });
  }

  showNext(): void {
    const next = this.#neighbour(1) ?? this.pictures[0];
    if (next) this.show(next);
  }

  canMove(step: 1 | -1): boolean {
    return this.#neighbour(step) !== undefined;
  }

  /** Swaps the current picture with the one before or after it. */
  move(step: 1 | -1): void {
    const [current, other] = [this.current, this.#neighbour(step)];
    if (!current || !other) return;
    [current.position, other.position] = [other.position, current.position];
    this.pictures = this.pictures.toSorted((a, b) => a.position - b.position);
    for (const picture of [current, other]) updatePicture(picture).catch(this.#onNotStored);
    this.#store.changed();
  }

  remove(pictures: readonly AlbumPicture[]): void {
    const stays = (picture?: AlbumPicture) => picture && !pictures.includes(picture);
    const next = [this.current, this.#neighbour(1), this.#neighbour(-1)].find(stays);
    this.pictures = this.pictures.filter(stays);
    this.problems = [];
    deletePictures(pictures).catch(this.#onNotStored);
    if (next) this.show(next);
    else this.#store.set({ albumPicture: '', ...pictureSettings({}) });
  }

  /** Keeps what the controls now say as the current picture's own settings. */
  rememberSettings(): void {
    const { current } = this;
    if (!current || this.#store.settings.kind !== 'photo') return;
    const settings = pictureSettings(this.#store.settings);
    if (JSON.stringify(settings) === JSON.stringify(current.settings)) return;
    current.settings = settings;
    updatePicture(current).catch(this.#onNotStored);
  }

  async #load(): Promise<void> {
    this.pictures = await loadPictures().catch(() => []);
    this.isLoaded = true;
    const picture = this.current ?? this.pictures[0];
    if (picture && !this.current && this.#store.settings.kind === 'photo') this.show(picture);
    else this.#store.set({ albumPicture: picture?.id ?? '' });
  }

  async #append(file: File): Promise<AlbumPicture> {
    if (this.pictures.length >= MAX_PICTURES) {
      throw new Error(`An album holds ${MAX_PICTURES} pictures. Remove some first.`);
    }
    const thumbnail = await thumbnailOf(file);
    const picture = {
      id: crypto.getRandomValues(new Uint32Array(2)).join('-'),
      file,
      thumbnail,
      position: (this.pictures.at(-1)?.position ?? 0) + 1,
      settings: pictureSettings({}),
    };
    this.pictures = [...this.pictures, picture];
    return picture;
  }

  #neighbour(step: 1 | -1): AlbumPicture | undefined {
    return this.current && this.pictures[this.pictures.indexOf(this.current) + step];
  }

  #report(problem: string): void {
    if (!this.problems.includes(problem)) this.problems = [...this.problems, problem];
    this.#store.changed();
  }

  readonly #onNotStored = (): void => this.#report(NOT_STORED);
}
