import { testCard, type Panel } from 'epaper-panel';
import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { displayOptions } from '../hardware/options.js';
import { hasTwoSelects } from '../hardware/pinouts.js';
import type { Page } from '../page.js';
import { inkSet, timeLeft } from '../panels/describe.js';
import { ofSize, SIGHTINGS, type Sighting } from '../panels/finder.js';
import { MAX_TEXT_LENGTH } from '../settings.js';
import { button, field, inputOf, menu } from './controls.js';
import { finding } from './diagnosis.js';
import { panelCard } from './panel-picker.js';
import { reportParts } from './report.js';

const distinct = <T>(values: readonly T[]) => [...new Set(values)];

function questions({ finder, library }: Page) {
  const { inches, inks, marking } = finder.clues;
  const sizes = distinct(library.all.flatMap(({ diagonalInches }) => diagonalInches ?? []))
    .sort((a, b) => a - b)
    .map((size) => [size, `${size}″`] as const);
  const colours = distinct(ofSize(library.all, inches).map(inkSet))
    .sort((a, b) => a.length - b.length)
    .map((names) => [names, names] as const);
  const unset = [undefined, 'Choose…'] as const;
  return html`${field(
      'Size',
      menu('Size', [unset, ...sizes], inches, (size) =>
        finder.setClues({ inches: size, inks: undefined }),
      ),
    )}
    ${field(
      'Colours',
      menu('Colours', [unset, ...colours], inks, (names) => finder.setClues({ inks: names })),
    )}
    ${field(
      'Marking',
      html`<input
        type="text"
        autocomplete="off"
        maxlength=${MAX_TEXT_LENGTH}
        placeholder="Optional"
        .value=${live(marking)}
        @input=${(event: Event) => finder.setClues({ marking: inputOf(event).value })}
      />`,
    )}
    <p class="hint">
      The size is the diagonal of the picture area. The marking is printed on the ribbon, on the
      back of the glass or on the box.
    </p>`;
}

function startButton(page: Page) {
  const { element, connection, finder, store, library } = page;
  const twoSelects = finder.candidates.panels.find(hasTwoSelects);
  const lacksSelect = twoSelects && !element.bridge?.info.hasSecondSelect;
  if (!element.bridge || connection.hasStalePins || lacksSelect) {
    const connect = () => {
      // The wiring shows a second chip select only for a panel that has one.
      if (twoSelects) library.choose(twoSelects.id);
      page.open('connect', 'finder');
    };
    return button('Connect to try them', connect, { look: 'primary last' });
  }
  if (displayOptions(store.settings, library.panel).busyWired === false) {
    return html`<p>Trying panels is safe only with BUSY wired, as it tells the chips apart.</p>`;
  }
  const start = () => {
    page.live.stop();
    return finder.start();
  };
  return button('Try the test card', start, { look: 'primary last', busy: page.jobs.working });
}

function clues(page: Page) {
  const { panels, isMarkingUnknown } = page.finder.candidates;
  const summary =
    panels.length === 1
      ? 'One panel fits. Choose it here.'
      : `${panels.length} panels fit. The test card can tell them apart, or you can choose one here.`;
  return {
    body: html`${questions(page)}
      <p role="status">
        ${isMarkingUnknown ? 'That marking is not listed for this size.' : nothing}
        ${panels.length ? summary : nothing}
      </p>
      <div class="cards">${panels.map((panel) => panelCard(page, panel))}</div>`,
    foot: panels.length ? html`<div class="row">${startButton(page)}</div>` : undefined,
  };
}

function testing({ finder, library, jobs }: Page) {
  const { progress } = jobs;
  const doing = finder.remaining.length
    ? `Drawing the test card as ${library.panel.name}…`
    : 'Asking which kind of chip the panel has…';
  return {
    body: html`<p role="status">${doing}</p>
      <progress aria-label="Testing" value=${progress?.fraction ?? nothing}></progress>`,
  };
}

const expected = (panel: Panel) =>
  html`<epaper-preview
    class="expected large"
    alt="The test card, as the glass should show it"
    .image=${testCard(panel)}
    .palette=${panel.palette}
  ></epaper-preview>`;

function asking({ finder, library }: Page) {
  const { panel } = library;
  const others = finder.remaining.length - 1;
  return {
    body: html`<p role="status">
        <strong>Does the glass show this?</strong> It was drawn as ${panel.name}. Look for all four
        edges, text that reads normally, and each ink by its name.
      </p>
      ${guard([panel], () => expected(panel))}
      <p class="hint">
        If not, say what you see. There ${others === 1 ? 'is' : 'are'} ${others || 'no'} more to
        try.
      </p>
      <div class="cards">
        ${Object.entries(SIGHTINGS).map(([id, seen]) => button(seen, () => finder.reject(id as Sighting)))}
      </div>`,
    foot: html`<div class="row">
      ${button('Yes, exactly so', () => finder.accept(), { look: 'primary last' })}
    </div>`,
  };
}

function resting({ finder }: Page) {
  const isRested = finder.restMs <= 0;
  const wait = html`The panel’s maker asks for a rest between refreshes:
    <strong role="timer">${timeLeft(finder.restMs)}</strong> to go.`;
  return {
    body: html`<p>Next is ${finder.remaining[0]?.name}. ${isRested ? nothing : wait}</p>`,
    foot: html`<div class="row">
      ${button(isRested ? 'Try it' : 'Try it anyway', () => finder.tryNext(), { look: isRested ? 'primary last' : 'last' })}
    </div>`,
  };
}

function found(page: Page) {
  return {
    body: html`<p class="notice good" role="status">
      Your panel works as <strong>${page.library.panel.name}</strong>. The page is now set for it.
    </p>`,
    foot: html`<div class="row">
      ${button('Done', () => page.close(), { look: 'primary last' })}
    </div>`,
  };
}

function none(page: Page) {
  const { clues, history, fault } = page.finder;
  const { body, copy } = reportParts(page, [
    `Find my panel: nothing fits ${JSON.stringify(clues)}`,
    ...history.map((line) => `  ${line}`),
  ]);
  const verdict = fault
    ? 'The panel does not answer, so nothing was drawn. The likeliest cause is first.'
    : 'No listed panel that is safe to try fits yours. Please paste the report into an issue of the project, with a photograph of the ribbon.';
  return {
    body: html`<p role="status">${verdict}</p>
      ${fault?.findings.map((found) => finding(found))} ${body}`,
    foot: html`<div class="row">${button('Start again', () => page.finder.reset())} ${copy}</div>`,
  };
}

export function finderDialog(page: Page) {
  const steps = { clues, testing, asking, resting, found, none };
  return { title: 'Find my panel', ...steps[page.finder.step](page) };
}
