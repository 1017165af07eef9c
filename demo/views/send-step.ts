import { html, nothing } from 'lit';
import { UNCHANGED } from '../hardware/jobs.js';
import type { Page } from '../page.js';
import { button, reveal, step } from './controls.js';
import { openDiagnosis } from './diagnosis.js';
import { sendNotices, standingNotices } from './send-notices.js';

const STAGES = {
  preparing: 'Preparing',
  resting: 'Letting the panel rest',
  waking: 'Waking the panel',
  sending: 'Sending the picture',
  refreshing: 'Refreshing the glass',
  done: 'Finishing',
};

function target(page: Page) {
  const { element, connection, jobs, live } = page;
  const { bridge } = element;
  const lost = element.connection === 'lost' || live.isWaitingForBridge;
  const simulator = connection.simulatedFault ? 'Simulator, with a fault' : 'Simulator';
  const name = bridge?.info.name ?? (lost ? 'Unplugged' : simulator);
  const canSend = connection.support.usb || connection.support.serial;
  const letGo = () => {
    live.stop();
    return element.disconnect();
  };
  const disconnect = button(lost ? 'Use the simulator' : 'Disconnect', letGo, {
    look: 'link',
    busy: jobs.working,
  });
  const connect = button(lost ? 'Connect again' : 'Connect a panel', () => page.open('connect'), {
    look: lost ? 'link' : '',
    busy: jobs.working,
  });
  return html`<div class="row">
      <p
        class="target grow ${lost ? 'lost' : element.connection}"
        data-connection=${element.connection}
      >
        ${name}${jobs.temperature === undefined ? '' : html` <small>${jobs.temperature.toFixed(0)} °C</small>`}
      </p>
      ${bridge || lost ? disconnect : nothing} ${bridge || !canSend ? nothing : connect}
    </div>
    ${canSend ? nothing : html`<p class="notice">${connection.support.reason} You can still convert, export and simulate.</p>`}`;
}

function progress({ jobs, element, live }: Page) {
  const { stage: now, fraction, remainingMs } = jobs.progress ?? { stage: 'waking' as const };
  const left = remainingMs ? `about ${Math.ceil(remainingMs / 1000)} s left` : 'nearly done';
  return html`<div class="progress" ${live.isRunning ? nothing : reveal}>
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

function outcome(page: Page) {
  const { jobs } = page;
  if (!jobs.outcome) return nothing;
  // An update that nobody asked for just now must not scroll the page.
  return html`<div class="row" ${page.live.isRunning ? nothing : reveal}>
    <p class="outcome grow">${jobs.outcome}</p>
    ${jobs.outcome === UNCHANGED ? button('Redraw all', () => jobs.redrawAll(), { look: 'link' }) : nothing}
    ${expectedGlass(page)}
  </div>`;
}

export function sendStep(page: Page) {
  const { jobs, element, live, editor, connection } = page;
  const busy = jobs.working;
  const isSimulated = element.connection === 'simulated' && !live.isWaitingForBridge;
  const label = isSimulated ? 'Send to the simulator' : 'Send to the panel';
  const cannotSend = busy || !editor.image || live.isWaitingForBridge || connection.hasStalePins;
  return step(
    3,
    'Send',
    html`${target(page)}
      ${button(label, () => live.send(), { look: 'primary send', busy: cannotSend })}
      <div class="report" role="status">${busy ? progress(page) : outcome(page)}</div>
      ${busy ? nothing : sendNotices(page)} ${standingNotices(page)}`,
    html`<div class="row">
      ${button('Test card', () => jobs.showTestCard(), { look: 'link', busy })}
      ${button('Diagnose', () => openDiagnosis(page), { look: 'link', busy })}
      ${button('Care', () => page.open('care'), { look: 'link' })}
    </div>`,
  );
}
