import { boards, getPanel, type Panel, type Product } from 'epaper-panel';
import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { pickFile } from '../files.js';
import type { Page } from '../page.js';
import { duration, inkNames, productName, sizeOf, TRUST } from '../panels/describe.js';
import { bySize, groupLookAlikes, search, type LookAlikes } from '../panels/search.js';
import { button, inputOf, swatches } from './controls.js';

export function loadDefinitionButton(page: Page) {
  const load = (file: File) => {
    page.open(undefined);
    void page.library.load([file]);
  };
  return button('Load definition', () => pickFile('.json,application/json', load));
}

function choose(page: Page, { id, name }: Panel) {
  // Whoever picks a panel that is named after a board means that board, with its pins.
  const board = boards.find((one) => one.panel === id && name.startsWith(one.name));
  if (board && page.dialog === 'panels') page.library.chooseBoard(board.id);
  else page.library.choose(id);
  page.open(undefined);
}

export function panelCard(page: Page, panel: Panel) {
  const { name, chip, refreshMs, modes, trust } = panel;
  const markings = panel.markings.filter((marking) => !name.includes(marking));
  const extras = modes
    .filter((mode) => mode !== 'full')
    .map((mode) => mode.replace('grey4', '4 greys'));
  return html`<button
    type="button"
    class="card"
    data-panel=${panel.id}
    aria-current=${panel.id === page.store.settings.panel}
    @click=${() => choose(page, panel)}
  >
    <strong>${name}</strong>
    ${markings.length ? html`<small>Also marked ${markings.join(', ')}</small>` : nothing}
    <small>${[chip, duration(refreshMs.full), ...extras].join(' · ')}</small>
    ${trust === 'vendor-trace' ? nothing : html`<small>${TRUST[trust]}</small>`}
  </button>`;
}

function chooseProduct(page: Page, product: Product) {
  page.library.chooseProduct(product);
  if (page.library.isAwaitingPanel) document.querySelector<HTMLElement>('#panels input')?.focus();
  else page.open(undefined);
}

function productCard(page: Page, product: Product) {
  const { shopNumbers, board, processor } = product;
  const [panel] = product.panels.map((id) => getPanel(id));
  return html`<button type="button" class="card" @click=${() => chooseProduct(page, product)}>
    <strong>${productName(product)}</strong>
    <small>
      ${panel ? html`${swatches(panel.palette)} ${sizeOf(panel)}` : 'You choose its panel next'}
      ${shopNumbers ? `· No. ${shopNumbers.join(', ')}` : nothing}
    </small>
    ${board ? html`<small class="good">No wiring: choose, install, send</small>` : nothing}
    ${processor ? html`<small class="warning">Its ${processor} cannot be a bridge, but you can export pictures for it</small>` : nothing}
  </button>`;
}

function productGroup(page: Page, products: readonly Product[]) {
  if (products.length === 0) return nothing;
  return html`<section class="group">
    <div><h3>Boards and modules</h3></div>
    <div class="cards">${products.map((product) => productCard(page, product))}</div>
  </section>`;
}

/** A match brings its look-alikes, since the name that someone remembers may be the wrong one. */
function panelGroup(page: Page, members: LookAlikes, matches: readonly Panel[]) {
  // The middle one, since a maker here and there rounds the size differently.
  const typical = members.toSorted(bySize)[members.length >> 1] ?? members[0];
  const others = members.filter((panel) => !matches.includes(panel));
  if (others.length === members.length) return nothing;
  const cards = (panels: readonly Panel[]) =>
    html`<div class="cards">${panels.map((panel) => panelCard(page, panel))}</div>`;
  return html`<section class="group">
    <div>
      <h3>${sizeOf(typical)}</h3>
      <small>${swatches(typical.palette)} ${inkNames(typical)}</small>
      ${members.length > 1 ? html`<span class="tag">${members.length} look alike</span>` : nothing}
    </div>
    <div class="stack">
      ${cards(members.filter((panel) => matches.includes(panel)))}
      ${
        others.length
          ? html`<details>
              <summary>${others.length} more of this size and these inks</summary>
              ${cards(others)}
            </details>`
          : nothing
      }
    </div>
  </section>`;
}

export function panelPicker(page: Page) {
  const { library } = page;
  const { all, query, product, isAwaitingPanel } = library;
  const { products, panels } = search(all, query);
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    if (products[0] && products.length === 1) chooseProduct(page, products[0]);
    else if (panels[0] && panels.length === 1) choose(page, panels[0]);
  };
  return {
    title:
      product && isAwaitingPanel
        ? `Which panel is in your ${productName(product)}?`
        : 'Which panel do you have?',
    head: html`<input
        type="search"
        autofocus
        aria-label="Search panels"
        placeholder="Badger, WeAct, GDEY029T94, 2.9 red…"
        .value=${live(query)}
        @focus=${(event: Event) => inputOf(event).select()}
        @input=${(event: Event) => library.search(inputOf(event).value)}
        @keydown=${onKey}
      />
      <p class="hint" role="status">
        ${panels.length} of ${all.length} panels. Search for the brand, the product, its shop
        number, or what is printed on the ribbon.
      </p>`,
    body:
      products.length + panels.length
        ? html`${productGroup(page, products)}
          ${groupLookAlikes(all).map((members) => panelGroup(page, members, panels))}`
        : html`<p class="nothing">
            No panel matches “${query}”. Try the size alone, such as 2.9.
          </p>`,
    foot: html`<div class="row">
      ${button('Find my panel', () => page.open('finder'))}
      <p class="hint grow wide-only">Look-alikes need different drivers. This tells them apart.</p>
      ${loadDefinitionButton(page)}
    </div>`,
  };
}
