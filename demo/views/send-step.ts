import type { ErrorCode } from 'epaper-panel';
import { html, nothing } from 'lit';
import type { Page } from '../page.js';
import { alert, button, reveal, step } from './controls.js';

const STAGES = {
  preparing: 'Preparing',
  resting: 'Letting the panel rest',
  waking: 'Waking the panel',
  sending: 'Sending the picture',
  refreshing: 'Refreshing the glass',
  done: 'Finishing',
};

const WIRING_ERRORS: readonly (ErrorCode | undefined)[] = [
  'no-panel',
  'wrong-panel',
  'busy-timeout',
  'no-response',
  'miswired',
];

function clock(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

function target(page: Page) {
  const { element, connection, jobs } = page;
  const { bridge } = element;
  const lost = element.connection === 'lost';
  const simulator = connection.simulatedFault ? 'Simulator, with a fault' : 'Simulator';
  const name = bridge?.info.name ?? (lost ? 'Unplugged' : simulator);
  const canSend = connection.support.usb || connection.support.serial;
  const disconnect = button(lost ? 'Use the simulator' : 'Disconnect', () => element.disconnect(), {
    look: 'link',
    busy: jobs.working,
  });
  const connect = button(lost ? 'Connect again' : 'Connect a panel', () => page.open('connect'), {
    look: lost ? 'link' : '',
    busy: jobs.working,
  });
  return html`<div class="row">
      <p class="target grow ${element.connection}" data-connection=${element.connection}>
        ${name}${jobs.temperature === undefined ? '' : html` <small>${jobs.temperature.toFixed(0)} °C</small>`}
      </p>
      ${bridge || lost ? disconnect : nothing} ${bridge || !canSend ? nothing : connect}
    </div>
    ${canSend ? nothing : html`<p class="notice">${connection.support.reason} You can still convert, export and simulate.</p>`}`;
}

function progress({ jobs, element }: Page) {
  const { stage: now, fraction, remainingMs } = jobs.progress ?? { stage: 'waking' as const };
  const left = remainingMs ? `about ${Math.ceil(remainingMs / 1000)} s left` : 'nearly done';
  return html`<div class="progress" ${reveal}>
    <div class="row">
      <span class="grow">${STAGES[now]}…</span>
      ${remainingMs === undefined ? nothing : html`<span role="timer">${left}</span>`}
      ${now === 'sending' || now === 'resting' ? button('Cancel', () => element.cancel(), { look: 'link' }) : nothing}
    </div>
    <progress aria-label=${STAGES[now]} value=${fraction ?? nothing}></progress>
  </div>`;
}

function expectedGlass({ jobs, library }: Page) {
  if (!jobs.expectedGlass) return nothing;
  return html`<epaper-preview
    class="expected"
    alt="The test card, as the glass should show it"
    .image=${jobs.expectedGlass}
    .palette=${library.panel.palette}
  ></epaper-preview>`;
}

function rest({ element, jobs }: Page) {
  const refused = jobs.problem?.code === 'too-soon';
  if (element.restMs <= 0) return nothing;
  return html`<div class="notice ${refused ? 'warning' : ''}" ${refused ? reveal : nothing}>
    <p>
      ${refused ? html`<strong role="alert">Not sent.</strong>` : nothing} The panel’s maker asks
      for a rest between refreshes:
      <strong role="timer">${clock(element.restMs)}</strong> to go.
      ${button('Send anyway', () => jobs.sendAnyway(), { look: 'link' })}
    </p>
  </div>`;
}

function failure(page: Page) {
  const { jobs } = page;
  const { problem } = jobs;
  if (!problem || problem.code === 'too-soon') return nothing;
  return html`${alert(problem.message)}
  ${problem.code === 'temperature' ? button('Send anyway', () => jobs.sendAnyway()) : nothing}
  ${WIRING_ERRORS.includes(problem.code) ? button('Find the fault', () => diagnose(page)) : nothing}`;
}

function diagnose(page: Page) {
  page.open('diagnosis');
  page.jobs.diagnose();
}

export function sendStep(page: Page) {
  const { jobs, element } = page;
  const busy = jobs.working;
  const label = element.connection === 'simulated' ? 'Send to the simulator' : 'Send to the panel';
  return step(
    3,
    'Send',
    html`${target(page)}
      ${button(label, () => jobs.send(), { look: 'primary send', busy: busy || !page.editor.image })}
      <div class="report" role="status">
        ${busy ? progress(page) : nothing}
        ${
          jobs.outcome
            ? html`<div class="row" ${reveal}>
                <p class="outcome grow">${jobs.outcome}</p>
                ${expectedGlass(page)}
              </div>`
            : nothing
        }
      </div>
      ${busy ? nothing : [failure(page), rest(page)]}`,
    html`<div class="row">
      ${button('Test card', () => jobs.showTestCard(), { look: 'link', busy })}
      ${button('Diagnose', () => diagnose(page), { look: 'link', busy })}
      ${button('Care', () => page.open('care'), { look: 'link' })}
    </div>`,
  );
}
