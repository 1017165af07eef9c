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

const SYMPTOMS = [
  [
    'A pale picture',
    'Set the driver board’s booster switch: 0.47 Ω for UC and JD chips, 3 Ω for SSD chips.',
  ],
  [
    'A red veil',
    'A three-colour panel is being driven as black and white. Choose its red version.',
  ],
  [
    'Mirrored, shifted or swapped inks',
    'Send the test card, and try the panel’s look-alike revisions.',
  ],
  ['A ghost of the last picture', 'Run the cleaning cycle, under Care.'],
] as const;

const MOST_SUGGESTIONS = 4;

function finding(page: Page, { severity, message, remedy, panels = [] }: Finding) {
  const { library, jobs } = page;
  const fitting = panels.slice(0, MOST_SUGGESTIONS).map((id) => getPanel(id));
  const choose = (id: string) => {
    library.choose(id);
    // After the redraw, which hands the panel to the element.
    queueMicrotask(() => jobs.diagnose());
  };
  return html`<div class="notice ${severity}">
    <p><strong>${message}</strong></p>
    <p>${remedy}</p>
    ${fitting.length ? html`<div class="row">${fitting.map(({ id, name }) => button(`Use ${name}`, () => choose(id)))}</div>` : nothing}
  </div>`;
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
  ${diagnosis.findings.map((found) => finding(page, found))}
  ${diagnosis.healthy ? nothing : button('Show the wiring table and its options', () => page.open('connect'))}`;
}

export function diagnosisDialog(page: Page) {
  const { jobs, element, connection } = page;
  const busy = jobs.working;
  const simulateFault = (fault: keyof Faults | undefined) => {
    connection.simulateFault(fault);
    jobs.diagnose();
  };
  const testCard = () => {
    page.open(undefined);
    jobs.showTestCard();
  };
  return {
    title: element.connection === 'simulated' ? 'Diagnosis of the simulator' : 'Diagnosis',
    body: html`<div class="stack" role="status">${verdict(page)}</div>
      ${element.connection === 'simulated' ? field('Try a fault', menu('Try a fault', FAULTS, connection.simulatedFault, simulateFault)) : nothing}
      <details>
        <summary>The picture arrives, but looks wrong</summary>
        <dl>
          ${SYMPTOMS.map(
            ([seen, cure]) =>
              html`<dt>${seen}</dt>
                <dd>${cure}</dd>`,
          )}
        </dl>
      </details>`,
    foot: html`<div class="row">
      ${button('Save the wire log', () => download('wire-log.txt', element.display?.wireLog() ?? ''), { look: 'link', busy: !element.display })}
      ${button('Run again', () => jobs.diagnose(), { look: 'last', busy })}
      ${button('Show the test card', testCard, { look: 'primary', busy })}
    </div>`,
  };
}
