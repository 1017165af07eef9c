import { loadSettings, saveSettings, type Settings } from './settings.js';

/** Holds the settings, and folds any number of changes into one redraw. */
export class Store {
  settings = loadSettings();
  readonly #redraw: () => void;
  #due = false;

  constructor(redraw: () => void) {
    this.#redraw = redraw;
  }

  set(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    saveSettings(this.settings);
    this.changed();
  }

  changed(): void {
    if (this.#due) return;
    this.#due = true;
    queueMicrotask(() => this.flush());
  }

  /** Redraws now if anything has changed, so that the element has the latest settings. */
  flush(): void {
    if (!this.#due) return;
    this.#due = false;
    this.#redraw();
  }
}

/** Makes a test that passes only when its arguments differ from those of the last call. */
export function changeDetector(): (...values: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...values) => {
    const same = values.every((value, index) => last && value === last[index]);
    last = values;
    return !same;
  };
}
