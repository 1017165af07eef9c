import type { EpaperPanel } from 'epaper-panel/element';
import type { PanelLibrary } from '../panels/library.js';
import type { Store } from '../store.js';

/** Asks, once for each panel, whether real glass looks right. */
export class Feedback {
  /** `right`, `wrong`, or the symptom that the owner chose. */
  answer: string | undefined;
  #askingAbout: string | undefined;
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    element.addEventListener('epaper-done', ({ detail }) => {
      const { askedPanels } = store.settings;
      const { id } = library.panel;
      if (detail.simulated || askedPanels.includes(id)) return;
      this.#askingAbout = id;
      store.set({ askedPanels: [...askedPanels, id] });
    });
  }

  get isAsking(): boolean {
    return this.#askingAbout === this.#library.panel.id && !!this.#element.bridge;
  }

  reply(answer: string | undefined): void {
    this.answer = answer;
    this.#askingAbout = undefined;
    this.#store.changed();
  }
}
