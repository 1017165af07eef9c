import {
  exportPanel,
  getPanel,
  paletteFor,
  panels,
  parsePanel,
  type Mode,
  type Palette,
  type Panel,
  type Product,
  type Rgb,
} from 'epaper-panel';
import { readyMadeBoard } from '../hardware/pinouts.js';
import { DEFAULTS, without } from '../settings.js';
import { messageOf } from '../problem.js';
import type { Store } from '../store.js';
import { looksLike } from './search.js';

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
  /** The product by which the panel was chosen. */
  product: Product | undefined;
  /** A product with a socket has been chosen, and the panel in it has not. */
  isAwaitingPanel = false;
  problems: readonly string[] = [];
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

  /** Whether the display may probe this panel and refuse it. */
  get checks(): boolean {
    return !this.#store.settings.uncheckedPanels.includes(this.panel.id);
  }

  set checks(on: boolean) {
    const { id } = this.panel;
    const others = this.#store.settings.uncheckedPanels.filter((other) => other !== id);
    this.#store.set({ uncheckedPanels: on ? others : [...others, id] });
  }

  choose(id: string): void {
    this.problems = [];
    if (!this.isAwaitingPanel) this.product = undefined;
    this.isAwaitingPanel = false;
    // A mode that suits one panel may be an untried, borrowed one on the next.
    this.#store.set({ panel: id, mode: 'auto' });
    // A board's glass may be another revision, but a panel of another kind is not on that board.
    const builtIn = readyMadeBoard(this.#store.settings)?.panel;
    if (builtIn && !looksLike(getPanel(builtIn), this.panel)) {
      this.#store.set({ board: DEFAULTS.board });
    }
  }

  /** Sets the panel that the product most likely has, and the board if it is one. */
  chooseProduct(product: Product): void {
    const [panel] = product.panels;
    // A module with its own pins does not go with a board that has a panel built in.
    const { settings } = this.#store;
    const usual = readyMadeBoard(settings)?.panel ? DEFAULTS.board : settings.board;
    this.#store.set({ board: product.board ?? usual });
    if (panel) this.choose(getPanel(panel).id);
    this.product = product;
    this.isAwaitingPanel = !panel;
    if (!panel) this.query = '';
    this.#store.changed();
  }

  chooseBoard(board: string): void {
    this.product = undefined;
    this.isAwaitingPanel = false;
    this.#store.set({ board });
    const panel = readyMadeBoard(this.#store.settings)?.panel;
    if (panel) this.choose(getPanel(panel).id);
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

  /** Adds custom panels, and chooses the last one that can be used. */
  async load(files: readonly File[]): Promise<void> {
    const problems: string[] = [];
    for (const file of files) {
      await this.#loadOne(file).catch((error: unknown) => {
        problems.push(`${file.name}: ${messageOf(error)}`);
      });
    }
    this.problems = problems;
    this.#store.changed();
  }

  forget(panel: Panel): void {
    this.custom = this.custom.filter((other) => other !== panel);
    this.#store.set({ customPanels: without(this.#store.settings.customPanels, [panel.id]) });
  }

  async #loadOne(file: File): Promise<void> {
    const panel = parsePanel(new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer()));
    this.custom = [panel, ...this.custom.filter(({ id }) => id !== panel.id)];
    const { customPanels } = this.#store.settings;
    this.#store.set({ customPanels: { ...customPanels, [panel.id]: exportPanel(panel) } });
    this.choose(panel.id);
  }

  #inkKey(name: string): string {
    return `${this.panel.id} ${name}`;
  }
}
