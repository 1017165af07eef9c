import { EpaperError } from '../../../core/errors.js';
import type { Panel } from '../../../core/panel.js';
import { loadPanel } from '../../../panels/load.js';
import { differs } from '../../attributes.js';
import { importFailed } from '../errors.js';
import type { PanelSettings } from '../settings.js';

/** Loads the panel that `definition`, `panel` or `board` names, in that order. */
export class PanelChoice {
  #custom: { definition: unknown; panel: Promise<Panel>; stop: AbortController } | undefined;

  constructor(private readonly host: PanelSettings) {}

  get isMade(): boolean {
    return !!(this.host.definition || this.host.panel || this.host.board);
  }

  async load(): Promise<Panel> {
    const { panel, definition, board } = this.host;
    if (definition) return this.#loadCustom(definition);
    const chosen =
      panel ||
      (board &&
        (await import('../../../boards/index.js').catch(importFailed)).getBoard(board).panel);
    if (chosen) return typeof chosen === 'string' ? loadPanel(chosen).catch(importFailed) : chosen;
    const problem = board ? `The board "${board}" has no panel of its own.` : 'No panel is chosen.';
    throw new EpaperError('unknown-panel', `${problem} Set the panel attribute to its id.`);
  }

  /** Drops a definition that has been replaced, and says whether there was one. */
  dropStale(): boolean {
    const isStale = !!this.#custom && differs(this.#custom.definition, this.host.definition);
    if (isStale) {
      this.abortDownload();
      this.#custom = undefined;
    }
    return isStale;
  }

  abortDownload(): void {
    this.#custom?.stop.abort();
  }

  #loadCustom(definition: string | object): Promise<Panel> {
    if (this.#custom && !differs(this.#custom.definition, definition)) return this.#custom.panel;
    const stop = new AbortController();
    const panel = import('./definition.js').then(
      ({ loadDefinition }) => loadDefinition(definition, stop.signal),
      importFailed,
    );
    // A failed download gets another try.
    panel.catch(() => {
      if (this.#custom?.panel === panel) this.#custom = undefined;
    });
    this.#custom = { definition, panel, stop };
    return panel;
  }
}
