import { getPanel, type Finding } from 'epaper-panel';
import type { Faults } from 'epaper-panel/simulator';
import { html, nothing } from 'lit';
import { download } from '../files.js';
import type { Page } from '../page.js';
import { alert, button, field, menu, type Choices } from './controls.js';

const FAULTS: Choices<keyof Faults | undefined> = [
  [undefined, 'None'],
  ['noPanel', 'No panel, or the ribbon reversed'],
  ['powerLow', 'PWR low'],
  ['busyFloating', 'BUSY not wired'],
  ['busyStuckHigh', 'BUSY stuck high'],
  ['busyStuckLow', 'BUSY stuck low'],
  ['resetNotWired', 'RST not wired'],
  ['dcStuck', 'DC stuck'],
  ['csNotWired', 'CS not wired'],
  ['clockNotWired', 'CLK not wired'],
  ['dataNotWired', 'DIN not wired'],
  ['wrongInterfaceSwitch', 'The 3/4-wire switch set wrongly'],
  ['readsBlocked', 'A board that blocks reads'],
  ['refreshHangs', 'A refresh that never ends'],
];

const MOST_SUGGESTIONS = 4;

/** A button for each of the first few panels that would fit better than the chosen one. */
export function otherPanels(page: Page, ids: readonly string[] = [], then?: () => unknown) {
  if (ids.length === 0) return nothing;
  const choose = (id: string) => () => {
    page.library.choose(id);
    then?.();
  };
  const panels = ids.slice(0, MOST_SUGGESTIONS).map((id) => getPanel(id));
  return html`<div class="row">
    ${panels.map(({ id, name }) => button(`Use ${name}`, choose(id)))}
  </div>`;
}

export function finding({ severity, message, remedy }: Finding, actions: unknown = nothing) {
  return html`<div class="notice ${severity}">
    <p><strong>${message}</strong></p>
    <p>${remedy}</p>
    ${actions}
  </div>`;
}

export function openDiagnosis(page: Page) {
  page.open('diagnosis');
  void page.jobs.diagnose();
}

function verdict(page: Page) {
  const { working, diagnosis, problem } = page.jobs;
  if (working)
    return html`<p class="notice">
      Testing each line, with commands that are harmless to any panel…
    </p>`;
  if (!diagnosis) return alert(problem?.message);
  return html`${
    diagnosis.healthy
      ? html`<p class="notice good">
          <strong>The panel answers as it should.</strong> The test card will show whether it is the
          right revision.
        </p>`
      : nothing
  }
  ${diagnosis.findings.every(({ certain }) => certain) ? nothing : html`<p>The wires cannot tell these causes apart. It is one of them, the likeliest first.</p>`}
  ${diagnosis.findings.map((found) =>
    finding(
      found,
      otherPanels(page, found.panels, () => page.jobs.diagnose()),
    ),
  )}
  ${diagnosis.healthy ? nothing : button('Show the wiring table and its options', () => page.open('connect'))}`;
}

export function diagnosisDialog(page: Page) {
  const { jobs, element, connection } = page;
  const busy = jobs.working;
  const simulateFault = (fault: keyof Faults | undefined) => {
    // The choice is put back during a diagnosis, whose result would be taken for this fault's.
    connection.simulateFault(busy ? connection.simulatedFault : fault);
    void jobs.diagnose();
  };
  const looksWrong = () => {
    page.feedback.reply('wrong');
    page.open('report');
  };
  const testCard = () => {
    page.open(undefined);
    void jobs.showTestCard();
  };
  return {
    title: element.connection === 'simulated' ? 'Diagnosis of the simulator' : 'Diagnosis',
    body: html`<div class="stack" role="status">${verdict(page)}</div>
      ${element.connection === 'simulated' ? field('Try a fault', menu('Try a fault', FAULTS, connection.simulatedFault, simulateFault)) : nothing}
      <div>${button('The picture arrives, but looks wrong', looksWrong, { look: 'link' })}</div>`,
    foot: html`<div class="row">
      ${button('Save the wire log', () => download('wire-log.txt', element.display?.wireLog() ?? ''), { look: 'link', busy: !element.display })}
      ${button('Run again', () => jobs.diagnose(), { look: 'last', busy })}
      ${button('Show the test card', testCard, { look: 'primary', busy })}
    </div>`,
  };
}
