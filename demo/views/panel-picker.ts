import type { Panel } from 'epaper-panel';
import { html, nothing } from 'lit';
import { pickFile } from '../files.js';
import type { Page } from '../page.js';
import { duration, inkNames, sizeOf, TRUST } from '../panels/describe.js';
import { groupLookAlikes, searchPanels, type LookAlikes } from '../panels/search.js';
import { button, inputOf, swatches } from './controls.js';

export function loadDefinitionButton(page: Page) {
  const load = (file: File) => {
    page.open(undefined);
    void page.library.load(file);
  };
  return button('Load definition', () => pickFile('.json,application/json', load));
}

function choose(page: Page, { id }: Panel) {
  page.library.choose(id);
  page.open(undefined);
}

function card(page: Page, panel: Panel, matches: readonly Panel[]) {
  const { name, chip, refreshMs, modes, trust } = panel;
  const markings = panel.markings.filter((marking) => !name.includes(marking));
  const extras = modes
    .filter((mode) => mode !== 'full')
    .map((mode) => mode.replace('grey4', '4 greys'));
  return html`<button
    type="button"
    class="panel-card ${matches.includes(panel) ? '' : 'twin'}"
    data-panel=${panel.id}
    aria-current=${panel.id === page.store.settings.panel}
    @click=${() => choose(page, panel)}
  >
    <strong>${name}</strong>
    ${markings.length ? html`<small>Also marked ${markings.join(', ')}</small>` : nothing}
    <small>${[chip, duration(refreshMs.full), ...extras].join(' · ')}</small>
    <small>${TRUST[trust]}</small>
  </button>`;
}

function group(page: Page, members: LookAlikes, matches: readonly Panel[]) {
  const [first] = members;
  return html`<section class="group">
    <div>
      <h3>${sizeOf(first)}</h3>
      <small>${swatches(first.palette)} ${inkNames(first)}</small>
      ${members.length > 1 ? html`<span class="tag">${members.length} look alike</span>` : nothing}
    </div>
    <div class="cards">${members.map((panel) => card(page, panel, matches))}</div>
  </section>`;
}

export function panelPicker(page: Page) {
  const { library } = page;
  const { all, query } = library;
  const matches = searchPanels(all, query);
  // A match brings its look-alikes, since the name that someone remembers may be the wrong one.
  const groups = groupLookAlikes(all).filter((members) =>
    members.some((panel) => matches.includes(panel)),
  );
  const onKey = (event: KeyboardEvent) => {
    const [only, another] = matches;
    if (event.key !== 'Enter' || !only || another) return;
    event.preventDefault();
    choose(page, only);
  };
  return {
    title: 'Which panel do you have?',
    head: html`<input
        type="search"
        autofocus
        aria-label="Search panels"
        placeholder="Size, colour or name, such as 2.13 red"
        .value=${query}
        @focus=${(event: Event) => inputOf(event).select()}
        @input=${(event: Event) => library.search(inputOf(event).value)}
        @keydown=${onKey}
      />
      <p class="hint" role="status">
        ${matches.length} of ${all.length} panels. Revisions that look alike need different drivers:
        go by the box, the sticker or the ribbon.
      </p>`,
    body: groups.length
      ? html`${groups.map((members) => group(page, members, matches))}`
      : html`<p class="nothing">No panel matches “${query}”. Try the size alone, such as 2.9.</p>`,
    foot: html`<div class="row">
      <p class="hint grow">
        Not listed? Export the closest panel’s definition, edit it and load it.
      </p>
      ${loadDefinitionButton(page)}
    </div>`,
  };
}
