import { type Mode, type Panel, type Rgb } from 'epaper-panel';
import { html, nothing } from 'lit';

import { readyMadeBoard } from '../hardware/pinouts.js';
import type { Page } from '../page.js';
import { inkNames, productName, sizeOf, TRUST } from '../panels/describe.js';
import { looksLike } from '../panels/search.js';
import type { PanelLibrary } from '../panels/library.js';
import { alert, button, field, inputOf, menu, reveal, step, swatches } from './controls.js';
import { saveDefinition } from './exports.js';
import { loadDefinitionButton } from './panel-picker.js';

const MODES: Record<Mode, string> = {
  full: 'Full',
  fast: 'Fast',
  partial: 'Partial, without flashing',
  grey4: 'Four greys',
};

const toHex = (color: Rgb) =>
  `#${color.map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;

function fromHex(hex: string): Rgb {
  const part = (at: number) => parseInt(hex.slice(at, at + 2), 16);
  return [part(1), part(3), part(5)];
}

/** Why a mode deserves less trust than the panel's others. */
function caveat({ borrowedModes, experimentalModes }: Panel, mode: Mode) {
  const source = borrowedModes[mode];
  if (source) {
    return {
      tag: ' (borrowed)',
      text: `This mode comes from ${source}, and may not suit this panel.`,
    };
  }
  if (!experimentalModes?.includes(mode)) return undefined;
  return {
    tag: ' (experimental)',
    text: 'No datasheet or vendor driver draws this mode as we do, so it may not work.',
  };
}

function modeField({ store, library }: Page, panel: Panel) {
  if (panel.modes.length < 2) return nothing;
  const choices = panel.modes.map(
    (mode) => [mode, MODES[mode] + (caveat(panel, mode)?.tag ?? '')] as const,
  );
  const warning = library.mode === 'auto' ? undefined : caveat(panel, library.mode)?.text;
  const control = menu<Mode | 'auto'>(
    'Refresh',
    [['auto', 'Automatic'], ...choices],
    library.mode,
    (mode) => store.set({ mode }),
  );
  return html`${field('Refresh', control)}
  ${warning ? html`<p class="notice warning">${warning}</p>` : nothing}`;
}

function inks(library: PanelLibrary) {
  return html`<div class="field" role="group" aria-label="Ink colours">
      <span>Inks</span>
      <div class="row inks">
        ${library.palette.map(
          ({ name, color }) =>
            html`<input
              type="color"
              aria-label="Colour of the ${name} ink"
              title=${name}
              .value=${toHex(color)}
              @input=${(event: Event) => library.replaceInk(name, fromHex(inputOf(event).value))}
            />`,
        )}
        ${button('Restore', () => library.restoreInks(), { look: 'link last', busy: !library.inksReplaced })}
      </div>
    </div>
    <p class="hint">Match these to your glass: dithering aims at the inks as they really look.</p>`;
}

function exportOnly(page: Page) {
  const processor = page.library.product?.processor;
  if (!processor) return nothing;
  return html`<div class="notice" ${reveal}>
    <p>
      This board’s ${processor} cannot be a bridge, so the page cannot send to it. Export the
      picture for the firmware that it runs.
    </p>
    ${button('Export the picture', () => page.open('export'))}
  </div>`;
}

export function panelStep(page: Page) {
  const { library } = page;
  const { panel } = library;
  const board = readyMadeBoard(page.store.settings);
  const product = library.product && productName(library.product);
  const title = board?.name ?? product ?? panel.name;
  const twins = library.all.filter((other) => other !== panel && looksLike(panel, other)).length;

  return step(
    2,
    'Panel',
    html`<button
        type="button"
        class="chosen-panel"
        aria-haspopup="dialog"
        @click=${() => page.open('panels')}
      >
        <span>
          <strong>${title}</strong>
          ${panel.name.startsWith(title) ? nothing : html`<small>${panel.name}</small>`}
          <small
            >${swatches(library.palette)} ${sizeOf(panel)}<span class="unseen"
              >, ${inkNames(panel)}</span
            ></small
          >
        </span>
        <span class="change">Change<span class="unseen"> panel</span></span>
      </button>
      ${library.problems.map(alert)} ${exportOnly(page)} ${modeField(page, panel)}
      <details>
        <summary>Inks and definition</summary>
        ${inks(library)}
        <p class="hint">
          ${panel.chip}. ${TRUST[panel.trust]}.
          ${twins ? 'Other revisions look the same, so check the name on the box or the ribbon.' : ''}
        </p>
        <div class="row">
          ${button('Export definition', () => saveDefinition(panel))} ${loadDefinitionButton(page)}
          ${library.custom.includes(panel) ? button('Remove', () => library.forget(panel)) : nothing}
        </div>
      </details>`,
  );
}
