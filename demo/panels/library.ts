import {
  exportPanel,
  getPanel,
  paletteFor,
  panels,
  parsePanel,
  type Mode,
  type Palette,
  type Panel,
  type Rgb,
} from 'epaper-panel';
import { DEFAULTS, without } from '../settings.js';
import { messageOf, type Store } from '../store.js';

/** Past the parser's own limit, so it still refuses a larger file, which is never read whole. */
const MOST_BYTES_READ = 1_000_000;

function parseStored(definition: string): Panel[] {
  try {
    return [parsePanel(definition)];
  } catch {
    return [];
  }
}

/** The listed and the custom panels, and the one that is chosen, with its mode and inks. */
export class PanelLibrary {
  custom: readonly Panel[];
  query = '';
  problem: string | undefined;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
    this.custom = Object.values(store.settings.customPanels).flatMap(parseStored);
  }

  /** A custom panel stands in for the listed one whose id it has. */
  get all(): Panel[] {
    const ids = new Set(this.custom.map(({ id }) => id));
    return [...this.custom, ...panels.filter(({ id }) => !ids.has(id))];
  }

  get panel(): Panel {
    return this.all.find(({ id }) => id === this.#store.settings.panel) ?? getPanel(DEFAULTS.panel);
  }

  get mode(): Mode | 'auto' {
    return this.panel.modes.find((mode) => mode === this.#store.settings.mode) ?? 'auto';
  }

  get palette(): Palette {
    const { inkColors } = this.#store.settings;
    return paletteFor(this.panel, this.mode).map(({ name, color }) => ({
      name,
      color: inkColors[this.#inkKey(name)] ?? color,
    }));
  }

  get inksReplaced(): boolean {
    return this.palette.some(({ name }) => this.#inkKey(name) in this.#store.settings.inkColors);
  }

  choose(id: string): void {
    this.problem = undefined;
    // A mode that suits one panel may be an untried, borrowed one on the next.
    this.#store.set({ panel: id, mode: 'auto' });
  }

  search(query: string): void {
    this.query = query;
    this.#store.changed();
  }

  replaceInk(name: string, color: Rgb): void {
    const { inkColors } = this.#store.settings;
    this.#store.set({ inkColors: { ...inkColors, [this.#inkKey(name)]: color } });
  }

  restoreInks(): void {
    const keys = this.palette.map(({ name }) => this.#inkKey(name));
    this.#store.set({ inkColors: without(this.#store.settings.inkColors, keys) });
  }

  async load(file: File): Promise<void> {
    try {
      const panel = parsePanel(new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer()));
      this.custom = [panel, ...this.custom.filter(({ id }) => id !== panel.id)];
      const { customPanels } = this.#store.settings;
      this.#store.set({ customPanels: { ...customPanels, [panel.id]: exportPanel(panel) } });
      this.choose(panel.id);
    } catch (error) {
      this.problem = `${file.name}: ${messageOf(error)}`;
      this.#store.changed();
    }
  }

  forget(panel: Panel): void {
    this.custom = this.custom.filter((other) => other !== panel);
    this.#store.set({ customPanels: without(this.#store.settings.customPanels, [panel.id]) });
  }

  #inkKey(name: string): string {
    return `${this.panel.id} ${name}`;
  }
}
